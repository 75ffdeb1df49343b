// Writes keys into the address bar, without adding to the browser's history.
export default function ({ data }) {
  const address = new URL(location.href);
  for (const [key, value] of Object.entries(data.query)) {
    address.searchParams.delete(key);
    if (value !== null) address.searchParams.set(key, value);
  }
  address.search = address.searchParams.toString().replaceAll("%2C", ",");
  if (address.href !== location.href) history.replaceState(history.state, "", address);
  globalThis.kboostTab?.noteAddress();
}
