// Shows one question at a time, saves each answer, and takes answers back in reverse order.
const questions = [...document.querySelectorAll(".question")];
const [kind, undo, saved, end] = ["kind", "undo", "saved", "end"].map((id) => document.getElementById(id));
const fault = document.querySelector("[role=alert]");
const pressed = []; // The buttons pressed so far, “Later” included.
let isSaving = false;

// Shows and returns the first open question. A child who was given a father needs no other.
function showNext() {
  const passed = new Set(pressed.map((button) => button.form));
  const yes = pressed.filter((button) => "yes" in button.dataset);
  const children = new Set(yes.map((button) => button.form.dataset.child).filter(Boolean));
  const chosen = questions.filter((form) => ["", form.elements.question.value].includes(kind.value));
  const next = chosen.find((form) => !passed.has(form) && !children.has(form.dataset.child)) ?? end;
  for (const each of [...questions, end]) each.hidden = each !== next;
  undo.disabled = !pressed.length;
  return next;
}

// Sends an answer, or an empty one to take it back, and returns the name of its table.
async function save(form, answer) {
  const body = new URLSearchParams([...new FormData(form), ["answer", answer]]);
  const request = { method: "POST", body, headers: { Accept: "application/json" } };
  const result = await fetch(form.action, request)
    .then((response) => response.json())
    .catch(() => ({ error: "Is gmn serve still running? Open the address that it printed." }));
  if (result.error) throw new Error(result.error);
  return result.table;
}

// Runs one change at a time, and moves on only if it was saved.
async function change(action) {
  if (isSaving) return;
  isSaving = true;
  fault.hidden = true;
  try {
    saved.textContent = await action();
    showNext().querySelector("h2").focus({ preventScroll: true });
  } catch (error) {
    fault.textContent = `Nothing was saved. ${error.message}`;
    fault.hidden = false;
  }
  isSaving = false;
}

async function answer(button) {
  const table = button.value && (await save(button.form, button.value));
  pressed.push(button);
  return table ? `Saved “${button.value}” in ${table}.` : "Left for later.";
}

async function takeBack() {
  const button = pressed.at(-1);
  if (button.value) await save(button.form, "");
  pressed.pop();
  if (kind.value) kind.value = button.form.elements.question.value;
  return `Took back “${button.value || "later"}”.`;
}

if (questions.length) {
  document.addEventListener("submit", (event) => {
    event.preventDefault();
    change(() => answer(event.submitter));
  });
  // The second half of a double click would land on the next question's button.
  document.addEventListener("click", (event) => {
    if (event.detail > 1 && event.target.closest(".question button")) event.preventDefault();
  });
  kind.addEventListener("change", showNext);
  undo.addEventListener("click", () => change(takeBack));
  document.addEventListener("keydown", (event) => {
    // A key that is held down must not answer questions that nobody has read.
    if (event.repeat || event.ctrlKey || event.metaKey || event.altKey) return;
    const buttons = [undo, ...document.querySelectorAll(".question:not([hidden]) button")];
    buttons.find((each) => each.getAttribute("aria-keyshortcuts") === event.key.toLowerCase())?.click();
  });
  showNext();
}
