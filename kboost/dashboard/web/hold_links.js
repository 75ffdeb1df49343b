// Holds a click on a link to another page until the server has taken what was just typed.
// Streamlit sends a field's value a moment after the field is left, so a quick tap would overtake
// it, and the value would arrive on a page that does not have that field.

// No answer comes for a value that Streamlit itself refuses, such as a number out of range.
const PATIENCE_MS = 2000;
const FIELDS = ":is(.stNumberInput, .stTextInput, .stTextArea) :is(input, textarea)";
const PAGE_LINKS = "a[href]:not([target=_blank], [download])";

let editedAt = -Infinity;
let heldLink = null;

function release() {
  const link = heldLink;
  editedAt = -Infinity;
  heldLink = null;
  link?.click();
}

function noteEdit(event) {
  if (event.target.matches(FIELDS)) editedAt = performance.now();
}

function hold(event) {
  const link = event.target.closest(PAGE_LINKS);
  const timeLeft = editedAt + PATIENCE_MS - performance.now();
  const opensElsewhere = event.ctrlKey || event.metaKey || event.shiftKey;
  if (!link || timeLeft <= 0 || opensElsewhere) return;
  event.preventDefault();
  event.stopPropagation();
  heldLink = link;
  setTimeout(() => heldLink === link && release(), timeLeft);
}

addEventListener("change", noteEdit, { capture: true });
addEventListener("click", hold, { capture: true });

// Streamlit calls this at the start of each run of a page, which is after the fields' callbacks.
export default release;
