// Shows a Drawing (kboost/figures/network/drawing.py) with vis-network. Text goes only into
// textContent and onto the canvas, so it can never act as markup.
//
// GraphView needs only graph_view.html, graph_view.css and vis-network:
//   new GraphView(element, vis).update({ ...drawing, height, alt }, report)
// where report gets "clicked" and a node's id, or "clicked_edge" and an edge's.
// The default export, at the end, is the entry for Streamlit.

const DASHES = { solid: false, dashed: [7, 5], dotted: [1.5, 5] };
const OUTLINES = {
  square: "-6,-6 6,-6 6,6 -6,6",
  diamond: "0,-8 8,0 0,8 -8,0",
  triangle: "0,-7 8,6 -8,6",
  triangleDown: "0,7 8,-6 -8,-6",
  hexagon: "7,0 3.5,6 -3.5,6 -7,0 -3.5,-6 3.5,-6",
  star: "0,-8 2.4,-3 8,-2.5 3.8,1.4 5,7 0,4 -5,7 -3.8,1.4 -8,-2.5 -2.4,-3",
};
const USUAL_FONT_SIZE = 13; // the sizes in a drawing are meant for this one
const LONGEST_LABEL = 26;
const SHORTER_LABELS = [18, 12, 8, 5]; // tried in turn for a label that has a second line
const STEP_MILLISECONDS = 900;
const MOST_ZOOM = 16;

function svg(tag, attributes) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  return element;
}

// A see-through colour as it looks on the page, so that edges do not show through nodes.
const mixer = new OffscreenCanvas(1, 1).getContext("2d", { willReadFrequently: true });
function flattened(color, paper) {
  for (const layer of [paper, color]) {
    mixer.fillStyle = layer;
    mixer.fillRect(0, 0, 1, 1);
  }
  return `rgb(${mixer.getImageData(0, 0, 1, 1).data.slice(0, 3).join()})`;
}

function legendMark(item) {
  if (item.fade_from) {
    const bar = document.createElement("span");
    bar.className = "fade";
    bar.style.background = `linear-gradient(to right, ${item.fade_from}, ${item.color})`;
    return bar;
  }
  const width = item.line ? 28 : 18;
  const mark = svg("svg", { width, height: 18, viewBox: `${-width / 2} -9 ${width} 18` });
  const paint = { fill: item.color, stroke: item.ring ?? "none", "stroke-width": 2.5 };
  if (item.line) {
    const dashes = { "stroke-dasharray": DASHES[item.line] || "none" };
    mark.append(svg("line", { x1: -14, x2: 14, ...paint, stroke: item.color, ...dashes }));
  } else if (OUTLINES[item.shape]) {
    mark.append(svg("polygon", { points: OUTLINES[item.shape], ...paint }));
  } else {
    mark.append(svg("circle", { r: 6, ...paint }));
  }
  return mark;
}

// A page can overrule the height with --graph-height. A drawing without nodes is a legend alone.
function makeRoom(root, data) {
  root.classList.toggle("legend-only", !data.nodes.length);
  root.querySelector(".stage").style.height = `var(--graph-height, ${data.height}px)`;
}

export class GraphView {
  constructor(root, vis) {
    this.root = root;
    this.zoom = 1;
    this.step = 0;
    this.nodes = new vis.DataSet();
    this.edges = new vis.DataSet();
    this.network = new vis.Network(
      this.part(".canvas"),
      { nodes: this.nodes, edges: this.edges },
      {
        physics: false,
        autoResize: false,
        layout: { improvedLayout: false },
        // Zooming spreads the nodes and keeps their size, which vis-network's own does not.
        interaction: { zoomView: false, dragNodes: false, selectable: false },
        nodes: { chosen: false },
        edges: { chosen: false },
      },
    );
    this.network.on("afterDrawing", (context) => this.drawLabels(context));
    this.network.on("click", ({ pointer }) => {
      const node = this.nodeAt(pointer.DOM);
      const edge = !node && this.edgeAt(pointer.DOM);
      if (node && this.data.clickable) this.report("clicked", node.id);
      else if (edge?.id) this.report("clicked_edge", edge.id);
    });
    this.listen();
    this.resizing = new ResizeObserver(() => this.data && this.resize());
    this.resizing.observe(this.part(".stage"));
    root.nodeIds = () => this.data.nodes.map((node) => node.id);
    root.nodePosition = (id) => {
      const node = this.data.nodes.find((each) => each.id === id);
      return node ? this.network.canvasToDOM(this.place(node)) : null;
    };
    root.edgePosition = (id) => {
      const edge = this.network.body.edges[this.data.edges.findIndex((each) => each.id === id)];
      return edge ? this.network.canvasToDOM(edge.edgeType.getPoint(0.5)) : null;
    };
  }

  part(selector) {
    return this.root.querySelector(selector);
  }

  listen() {
    const canvas = this.part(".canvas");
    const pointOf = (event) => {
      const box = canvas.getBoundingClientRect();
      return { x: event.clientX - box.left, y: event.clientY - box.top };
    };
    canvas.onpointermove = (event) => this.hover(event.buttons ? null : pointOf(event));
    canvas.onpointerleave = () => this.hover(null);
    const wheel = (event) => {
      event.stopPropagation(); // a plain wheel scrolls the page
      if (!event.ctrlKey && !event.metaKey) return;
      event.preventDefault();
      this.zoomBy(event.deltaY < 0 ? 1.2 : 1 / 1.2, pointOf(event));
    };
    canvas.addEventListener("wheel", wheel, { capture: true, passive: false });
    for (const button of this.root.querySelectorAll("[data-zoom]")) {
      const middle = () => ({ x: this.width / 2, y: this.height / 2 });
      button.onclick = () => this.zoomBy(Number(button.dataset.zoom), middle());
    }
    this.part(".play").onclick = () => (this.timer ? this.pause() : this.play());
    this.part(".player input").oninput = (event) => {
      this.pause();
      this.showStep(Number(event.target.value));
    };
  }

  update(data, report) {
    this.report = report;
    const style = getComputedStyle(this.root);
    const paper = style.getPropertyValue("--paper").trim();
    const theme = { ink: style.color, paper, font: style.fontFamily };
    const text = JSON.stringify([data, theme]);
    if (text === this.shown) return;
    const changed = (name) => JSON.stringify(data[name]) !== JSON.stringify(this.data?.[name]);
    const [moved, replay] = [changed("bounds"), changed("steps")];
    Object.assign(this, { data, theme, shown: text });
    this.longest = Math.max(0, ...data.nodes.map((node) => node.label?.length ?? 0));
    this.byPriority = [...data.nodes].sort(
      (a, b) => (b.id === data.selected) - (a.id === data.selected) || b.size - a.size,
    );
    makeRoom(this.root, data);
    this.part(".canvas").setAttribute("aria-label", data.alt);
    this.part(".player").hidden = !data.steps.length;
    this.part(".player input").max = data.steps.length - 1;
    if (replay) {
      this.pause();
      this.step = data.steps.length - 1;
    }
    if (moved) this.zoom = 1;
    this.hover(null);
    this.fillLegend();
    this.edges.clear();
    this.nodes.clear();
    this.resize();
    this.root.dataset.ready = "true";
  }

  fillLegend() {
    const items = this.data.legend.map((item) => {
      const entry = document.createElement("li");
      entry.append(legendMark(item), item.text);
      return entry;
    });
    this.part(".legend").replaceChildren(...items);
    this.part(".legend").hidden = !items.length;
  }

  resize() {
    this.width = this.part(".stage").clientWidth;
    this.height = this.part(".stage").clientHeight;
    // Labels follow the page's font size. Marks grow less, so as to leave room for the labels.
    this.fontSize = Math.round(parseFloat(getComputedStyle(this.root).fontSize)) || USUAL_FONT_SIZE;
    this.growth = (this.fontSize / USUAL_FONT_SIZE) ** 0.6;
    this.margin = (Math.min(Math.max(3 * this.longest + 8, 30), 70) * this.fontSize) / USUAL_FONT_SIZE;
    this.network.setSize(`${this.width}px`, `${this.height}px`);
    const centre = this.zoom === 1 ? { x: 0, y: 0 } : this.network.getViewPosition();
    this.showStep(this.step);
    this.edges.update(this.visEdges());
    if (this.width) this.network.moveTo({ position: centre, scale: 1 });
  }

  place(node) {
    const [left, top, right, bottom] = this.data.bounds;
    const along = (value, low, high, room) =>
      high > low ? ((value - low) / (high - low) - 0.5) * Math.max(room, 40) * this.zoom : 0;
    return {
      x: along(node.x, left, right, this.width - 2 * this.margin),
      y: along(node.y, top, bottom, this.height - 80 * this.growth) - 4,
    };
  }

  radius(node) {
    return node.size * this.growth;
  }

  zoomBy(factor, point) {
    const zoom = Math.min(Math.max(this.zoom * factor, 1), MOST_ZOOM);
    const [anchor, centre] = [this.network.DOMtoCanvas(point), this.network.getViewPosition()];
    const stretch = zoom / this.zoom - 1;
    this.zoom = zoom;
    this.showStep(this.step);
    const position = { x: centre.x + anchor.x * stretch, y: centre.y + anchor.y * stretch };
    this.network.moveTo({ position: zoom === 1 ? { x: 0, y: 0 } : position, scale: 1 });
  }

  showStep(index) {
    this.step = index;
    const { paper } = this.theme;
    const step = this.data.steps[index];
    const colors = new Map(Object.entries(step?.colors ?? {}));
    this.part(".caption").textContent = step?.caption ?? "";
    this.part(".player input").value = index;
    // Larger nodes come last, and so lie on top. The prefix keeps "__proto__" a harmless id.
    const nodes = this.byPriority.toReversed().map((node) => ({
      id: `n${node.id}`,
      ...this.place(node),
      shape: node.shape,
      size: this.radius(node),
      borderWidth: node.ring ? 3 * this.growth : 1,
      color: { background: flattened(colors.get(node.id) ?? node.color, paper), border: node.ring ?? paper },
    }));
    this.nodes.update(nodes);
  }

  play() {
    const last = this.data.steps.length - 1;
    if (this.step >= last) this.showStep(0);
    this.part(".play").textContent = "Pause";
    this.timer = setInterval(() => {
      this.showStep(Math.min(this.step + 1, last));
      if (this.step >= last) this.pause();
    }, STEP_MILLISECONDS);
  }

  pause() {
    clearInterval(this.timer);
    this.timer = null;
    this.part(".play").textContent = "Play";
  }

  visEdges() {
    const pair = (source, target) => JSON.stringify([source, target]);
    const arrows = new Set(this.data.edges.filter((e) => e.arrow).map((e) => pair(e.source, e.target)));
    const { ink, paper, font } = this.theme;
    return this.data.edges.map((edge, id) => {
      const bend = edge.bend || (edge.arrow && arrows.has(pair(edge.target, edge.source)) ? 0.15 : 0);
      const curve = { type: bend > 0 ? "curvedCW" : "curvedCCW", roundness: Math.abs(bend) };
      return {
        id,
        from: `n${edge.source}`,
        to: `n${edge.target}`,
        width: edge.width * this.growth,
        dashes: DASHES[edge.style] && DASHES[edge.style].map((length) => length * this.growth),
        color: { color: edge.color, inherit: false },
        smooth: bend ? { enabled: true, ...curve } : false,
        arrowStrikethrough: !bend,
        ...(edge.arrow && { arrows: { to: { enabled: true, scaleFactor: Math.min(0.45 * edge.width - 0.1, 0.65) * this.growth } } }),
        ...(edge.label && {
          label: edge.label,
          font: { color: ink, strokeColor: paper, strokeWidth: 5, size: Math.round(0.85 * this.fontSize), face: font },
        }),
      };
    });
  }

  // Each label takes the first free side of its node. Zooming in makes room for those left out.
  drawLabels(context) {
    if (!this.data) return;
    const { ink, paper, font } = this.theme;
    const labelled = this.byPriority.filter((node) => node.label || node.id === this.data.selected);
    const taken = labelled.map((node) => ({ ...this.place(node), w: this.radius(node) - 1, h: this.radius(node) - 1, node }));
    taken.push(...this.edgeLabelBoxes());
    const middle = this.network.getViewPosition().x;
    // A label may cover a smaller dot, but no seed, boost or other label.
    const isFree = (box, size) =>
      Math.abs(box.x - middle) + box.w <= this.width / 2 &&
      !taken.some(
        ({ x, y, w, h, node }) =>
          !(node?.shape === "dot" && node.size < size) &&
          Math.abs(x - box.x) < w + box.w && Math.abs(y - box.y) < h + box.h,
      );
    context.save();
    Object.assign(context, { font: `${this.fontSize}px ${font}`, textAlign: "center", textBaseline: "middle", lineJoin: "round" });
    for (const node of labelled) {
      const { x, y } = this.place(node);
      let reach = this.radius(node) + 2;
      if (node.id === this.data.selected) {
        reach = this.radius(node) * 1.3 + 5;
        Object.assign(context, { strokeStyle: ink, lineWidth: 2 });
        context.beginPath();
        context.arc(x, y, reach - 1, 0, 2 * Math.PI);
        context.stroke();
      }
      const lengths = [LONGEST_LABEL, ...(node.detail ? SHORTER_LABELS : [])];
      const boxes = lengths.flatMap((most) => this.labelBoxes(context, node, reach, most));
      const box =
        boxes.find((each) => isFree(each, 0)) ??
        boxes.find((each) => isFree(each, node.size)) ??
        (node.id === this.data.selected && boxes[0]);
      if (!box) continue;
      taken.push(box);
      Object.assign(context, { strokeStyle: paper, fillStyle: ink, lineWidth: 3.5 });
      box.lines.forEach((line, index) => {
        const down = (index - (box.lines.length - 1) / 2) * (this.fontSize + 1);
        context.strokeText(line, box.x, box.y + down);
        context.fillText(line, box.x, box.y + down);
      });
    }
    context.restore();
  }

  edgeLabelBoxes() {
    const labelled = Object.values(this.network.body.edges).filter((edge) => edge.options.label);
    return labelled.map(({ edgeType, labelModule: { size } }) => ({ ...edgeType.getPoint(0.5), w: size.width / 2, h: size.height / 2 - 2 }));
  }

  // The places that a node's label could take, the best first, when cut to `most` letters.
  labelBoxes(context, node, reach, most) {
    const { x, y } = this.place(node);
    const letters = [...(node.label ?? "")];
    const tail = node.detail ? Math.ceil(most / 3) : 0; // long names often differ only at the end
    if (letters.length > most) letters.splice(most - tail, letters.length - most, "…");
    const name = letters.join("");
    const lines = node.detail ? [name, node.detail] : [name];
    const w = Math.max(...lines.map((line) => context.measureText(line).width)) / 2 + 2;
    const h = (lines.length * (this.fontSize + 1)) / 2;
    const sides = [[0, reach + h + 1], [0, -reach - h], [reach + w, 0], [-reach - w, 0]];
    if (node.shape !== "dot") {
      // Seeds and boosts stand close together, and their names matter most.
      for (const down of [reach + h - 3, 3 - reach - h]) sides.push([w, down], [-w, down]);
    }
    if (node.label_side) sides.unshift(sides[["below", "above", "right", "left"].indexOf(node.label_side)]);
    return sides.map(([across, down]) => ({ x: x + across, y: y + down, w, h, lines }));
  }

  // The nearest node within easy reach: small ones would be hard to hit otherwise.
  nodeAt(point) {
    const { x, y } = this.network.DOMtoCanvas(point);
    let [best, least] = [null, Infinity];
    for (const node of this.data.nodes) {
      const place = this.place(node);
      const distance = Math.hypot(place.x - x, place.y - y);
      if (distance < this.radius(node) + 6 && distance < least) [best, least] = [node, distance];
    }
    return best;
  }

  // Of two edges that run close together, the nearer.
  edgeAt(point) {
    if (!this.data.edges.some((edge) => edge.tooltip || edge.id)) return null;
    const { x, y } = this.network.DOMtoCanvas(point);
    let [best, least] = [null, 10 * this.growth];
    for (const [index, { from, to, edgeType }] of Object.entries(this.network.body.edges)) {
      const distance = edgeType.getDistanceToEdge(from.x, from.y, to.x, to.y, x, y);
      if (distance < least) [best, least] = [this.data.edges[index], distance];
    }
    return best;
  }

  hover(point) {
    const node = point && this.nodeAt(point);
    const edge = point && !node && this.edgeAt(point);
    const text = (node || edge)?.tooltip;
    const tooltip = this.part(".tooltip");
    this.part(".canvas").style.cursor = (node && this.data.clickable) || edge?.id ? "pointer" : "grab";
    tooltip.hidden = !text;
    if (!text) return;
    tooltip.textContent = text;
    tooltip.style.left = "0";
    const fit = (at, size, room) => Math.max(0, at + 14 + size > room ? at - 14 - size : at + 14);
    tooltip.style.left = `${fit(point.x, tooltip.offsetWidth, this.width)}px`;
    tooltip.style.top = `${fit(point.y, tooltip.offsetHeight, this.height)}px`;
  }

  destroy() {
    this.pause();
    this.resizing.disconnect();
    this.network.destroy();
  }
}

export default function ({ data, parentElement, setTriggerValue }) {
  const root = parentElement.querySelector(".kboost-graph");
  makeRoom(root, data);
  const show = () => {
    root.view ??= new GraphView(root, globalThis.kboostVis);
    root.view.update(data, setTriggerValue);
  };
  root.waiting?.abort();
  root.waiting = new AbortController();
  if (globalThis.kboostVis) show();
  else addEventListener("kboost-vis", show, { once: true, signal: root.waiting.signal });
  return () => {
    root.waiting.abort();
    root.view?.destroy();
    root.view = null;
  };
}
