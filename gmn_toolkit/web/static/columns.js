// Makes the pickers searchable, and offers only the terms that suit the chosen record.

function describe(list) {
  list.nextElementSibling.textContent = list.selectedOptions[0]?.title ?? "";
}

function choose(list, option) {
  if (!option) return;
  option.selected = true;
  list.dispatchEvent(new Event("change"));
}

for (const picker of document.querySelectorAll(".picker")) {
  const search = picker.querySelector("input");
  const list = picker.querySelector("select");
  const shown = () => [...list.options].filter((option) => !option.hidden);
  search.addEventListener("input", () => {
    const words = search.value.toLowerCase().split(/\s+/);
    const fits = (text) => words.every((word) => text.toLowerCase().includes(word));
    for (const option of list.options) option.hidden = !fits(`${option.text} ${option.title}`);
    list.selectedIndex = -1;
    const named = shown().filter((option) => fits(option.text));
    choose(list, named.sort((a, b) => a.text.length - b.text.length)[0]);
    describe(list);
  });
  search.addEventListener("keydown", (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (!step) return;
    event.preventDefault();
    choose(list, shown()[shown().indexOf(list.selectedOptions[0]) + step]);
  });
  list.addEventListener("change", () => describe(list));
  describe(list);
}

for (const form of document.querySelectorAll("form.meaning")) {
  const { whose, term } = form.elements;
  whose.addEventListener("change", () => {
    const wanted = whose.selectedOptions[0].dataset.terms;
    const terms = [...document.querySelectorAll("template")].find((t) => t.dataset.terms === wanted);
    const chosen = term.value;
    term.replaceChildren(terms.content.cloneNode(true));
    term.value = chosen;
    describe(term);
  });
}

const column = document.querySelector(".sheet [aria-current]")?.parentElement;
if (column) column.closest(".sheet").scrollLeft = column.offsetLeft - innerWidth / 3;
