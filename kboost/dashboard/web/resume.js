// Remembers this tab's workspace in the browser, for a reload while the address names a sample.
export default function ({ data, setTriggerValue }) {
  const [{ type } = {}] = performance.getEntriesByType("navigation");
  try {
    const earlier = sessionStorage.getItem("kboost-workspace");
    if (data.mayResume && earlier && earlier !== data.key) {
      const reloaded = type !== "navigate" || Boolean(globalThis.kboostHadWorkspace);
      setTriggerValue("earlier", { key: earlier, reloaded });
    } else {
      sessionStorage.setItem("kboost-workspace", data.key);
      globalThis.kboostHadWorkspace = true; // a dropped connection counts as a reload
    }
  } catch (error) {
    if (!(error instanceof DOMException)) throw error; // storage can be switched off
  }
}
