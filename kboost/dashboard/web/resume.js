// Remembers this tab's workspace in the browser, so that its key need not stand in the address.
// A new session on the server cannot tell a link from a reload or a connection that came back:
// Streamlit sends it the address that the page was first loaded with. This script tells it.

// Storage can be switched off. The tab then finds its workspace again only until it is reloaded.
function withStorage(use) {
  try {
    return use(sessionStorage);
  } catch (error) {
    if (error instanceof DOMException) return null;
    throw error;
  }
}

class Tab {
  key = withStorage((storage) => storage.getItem("kboost-workspace"));
  settled = false; // this page has shown the workspace that `key` names
  query = null; // of the address, while it last showed that workspace

  constructor() {
    const [load] = performance.getEntriesByType("navigation");
    const shown = withStorage((storage) => storage.getItem("kboost-address"));
    this.openedLink = load?.type === "back_forward" ? load.name !== shown : load?.type !== "reload";

    // Streamlit would wait for the next click, lose that click, and let the workspace expire.
    const app = document.querySelector(".stApp");
    const observer = new MutationObserver(() => {
      if (app.dataset.testConnectionState === "CONNECTED") this.report();
      else this.settled = false;
    });
    if (app) observer.observe(app, { attributeFilter: ["data-test-connection-state"] });
  }

  report() {
    this.send("earlier", { key: this.key, openedLink: this.openedLink, query: this.query });
  }

  settle(key) {
    Object.assign(this, { key, settled: true, openedLink: false });
    withStorage((storage) => storage.setItem("kboost-workspace", key));
    this.noteAddress();
  }

  noteAddress() {
    if (!this.settled) return;
    this.query = location.search.slice(1);
    withStorage((storage) => storage.setItem("kboost-address", location.href));
  }
}

export default function ({ data, setTriggerValue }) {
  const tab = (globalThis.kboostTab ??= new Tab());
  tab.send = setTriggerValue;
  if (data.waiting || (data.mayResume && tab.key && tab.key !== data.key)) {
    tab.settled = false;
    tab.report();
  } else {
    tab.settle(data.key);
  }
}
