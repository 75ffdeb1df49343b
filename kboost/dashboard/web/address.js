// Writes keys into the address bar, without adding to the browser's history.

// While a page's layout changes, Streamlit can run an earlier message again after a later one.
// So this holds the number of the last message that wrote each key, for each session.
const lastWritten = new Map();

export default function ({ data }) {
  const address = new URL(location.href);
  for (const [key, value] of Object.entries(data.query)) {
    const slot = `${data.session} ${key}`;
    if (data.number <= lastWritten.get(slot)) continue;
    lastWritten.set(slot, data.number);
    address.searchParams.delete(key);
    if (value !== null) address.searchParams.set(key, value);
  }
  address.search = address.searchParams.toString().replaceAll("%2C", ",");
  if (address.href !== location.href) history.replaceState(history.state, "", address);
  globalThis.kboostTab?.noteAddress();
}
