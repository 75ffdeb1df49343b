// A table that gives way in steps until it fits its width. See widgets/table.py.
const FITS = ["roomy", "tight", "wrapped", "listed"];

function add(parent, tag, properties = {}) {
  return parent.appendChild(Object.assign(document.createElement(tag), properties));
}

function fill(table, data, click) {
  const kinds = data.columns.map((column) => (column.figures ? "figure" : "words"));
  const heads = add(add(table, "thead"), "tr");
  data.columns.forEach(({ title, help }, at) =>
    add(heads, "th", { textContent: title, title: help, scope: "col", className: kinds[at] }),
  );
  const body = add(table, "tbody");
  data.rows.forEach((cells, position) => {
    const row = add(body, "tr");
    cells.forEach((text, at) => {
      const cell = add(row, "td", { textContent: text, className: kinds[at] });
      cell.classList.toggle("unbroken", /\S{20}/.test(text));
      cell.dataset.title = data.columns[at].title;
    });
    if (!data.clickable) return;
    row.tabIndex = 0;
    row.onclick = () => click(position);
    row.onkeydown = (event) => event.key === "Enter" && click(position);
  });
}

function fit(box, table, rowsInView) {
  for (const step of FITS) {
    table.className = step;
    const firstHidden = table.tBodies[0].rows[rowsInView];
    box.style.maxHeight = firstHidden ? `${firstHidden.offsetTop + 10}px` : ""; // a hint of more
    if (box.scrollWidth <= box.clientWidth) return;
  }
}

export default function ({ data, parentElement, setTriggerValue }) {
  const box = parentElement.querySelector(".box") ?? add(parentElement, "div", { className: "box" });
  const content = JSON.stringify(data);
  if (box.content !== content) {
    box.content = content;
    box.replaceChildren();
    fill(add(box, "table", { ariaLabel: data.alt }), data, (row) => box.choose(row));
  }
  box.choose = (row) => setTriggerValue("clicked", row);
  const refit = () => fit(box, box.firstChild, data.rowsInView);
  refit();
  const observer = new ResizeObserver(() => requestAnimationFrame(refit));
  observer.observe(box);
  return () => observer.disconnect();
}
