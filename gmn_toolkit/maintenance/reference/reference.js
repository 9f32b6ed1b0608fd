// Narrows a page to the entries that hold all the words typed. Without this, everything shows.
const find = document.getElementById("find");
if (find) {
  const entries = [...document.querySelectorAll("[data-entry]")];
  const texts = entries.map((entry) => `${entry.dataset.entry} ${entry.textContent}`.toLowerCase());
  const narrow = () => {
    const words = find.value.toLowerCase().split(/\s+/).filter(Boolean);
    entries.forEach((entry, at) => {
      entry.hidden = !words.every((word) => texts[at].includes(word));
    });
    for (const group of document.querySelectorAll("[data-group]")) {
      group.hidden = !group.querySelector("[data-entry]:not([hidden])");
    }
    const shown = entries.filter((entry) => !entry.hidden).length;
    find.nextElementSibling.value = words.length ? `${shown} of ${entries.length}` : "";
  };
  find.parentElement.hidden = false;
  find.addEventListener("input", narrow);
  // A link may lead to an entry that the search has hidden.
  addEventListener("hashchange", () => {
    find.value = "";
    narrow();
    document.getElementById(location.hash.slice(1))?.scrollIntoView();
  });
}
