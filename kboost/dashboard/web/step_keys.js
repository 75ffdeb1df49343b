// Steps through a lesson with the arrow keys, or with the page keys that a presenter's remote
// sends. It reports a running total, since Streamlit merges events that come close together.
const ARROWS = { ArrowLeft: -1, ArrowRight: 1 };
const REMOTE = { PageUp: -1, PageDown: 1 };
const NEEDS_ARROWS = "input:not([type=checkbox]), textarea, [role=slider], [role=dialog], .stDataFrame";

export default function ({ data, parentElement, setStateValue }) {
  const keys = (parentElement.keys ??= { listener: Math.random(), total: 0 });
  keys.listening?.abort();
  keys.listening = new AbortController();
  const press = (event) => {
    const steps = ARROWS[event.key] ?? (data.presenting && REMOTE[event.key]);
    if (!steps || event.altKey || event.ctrlKey || event.metaKey || event.shiftKey) return;
    if (event.target.closest?.(NEEDS_ARROWS)) return;
    // Outside Present, arrows still move within a group of choices.
    if (!data.presenting && event.target.closest?.(".stButtonGroup:not(.st-key-step-bar *)")) return;
    event.preventDefault();
    event.stopPropagation();
    keys.total += steps;
    setStateValue("steps", [keys.listener, keys.total]);
  };
  addEventListener("keydown", press, { capture: true, signal: keys.listening.signal });
  return () => keys.listening.abort();
}
