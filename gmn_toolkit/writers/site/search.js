// Searches the records' names. They come as a script, since a page on a disk may not fetch a file.
"use strict";
const MOST_RESULTS = 100;
const box = document.getElementById("q");
const found = document.getElementById("found");
const namesScript = document.createElement("script");
namesScript.src = new URL("names.js", document.currentScript.src);
namesScript.onerror = () => (found.textContent = "The list of names could not be loaded.");
let records = null;

// Returns the text in lower case, without accents, and with a space before each word.
function plain(text) {
  const letters = text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
  return " " + letters.replace(/[^\p{L}\p{N}]+/gu, " ").trim();
}

// Takes the rows of names.js, which calls this.
function searchAmong(rows) {
  records = rows.map(([address, name, description, ...others]) => {
    return { address, name, description, others, text: plain([name, ...others].join(" ")) };
  });
  search();
}

// Lists the records in which each word typed is part of a name; whole words come first.
function search() {
  const words = plain(box.value).split(" ").filter(Boolean);
  if (!records) {
    if (words.length && !namesScript.isConnected) document.head.append(namesScript);
    return;
  }
  const whole = [];
  const partial = [];
  for (const record of words.length ? records : []) {
    if (!words.every((word) => record.text.includes(word))) continue;
    const isWhole = words.every((word) => `${record.text} `.includes(` ${word} `));
    (isWhole ? whole : partial).push(record);
  }
  const matches = whole.concat(partial);
  document.getElementById("results").replaceChildren(...matches.slice(0, MOST_RESULTS).map(row));
  found.textContent = words.length ? summary(matches.length) : "";
}

// Returns a sentence that says how many records were found.
function summary(count) {
  if (count <= MOST_RESULTS) return `${count || "No"} record${count === 1 ? "" : "s"} found.`;
  return `The first ${MOST_RESULTS} of ${count.toLocaleString("en")} records. Type more to narrow them.`;
}

// Returns a record's line in the results. Names are set as text, never as HTML.
function row(record) {
  const [item, link, aside] = ["li", "a", "span"].map((tag) => document.createElement(tag));
  link.href = record.address;
  link.textContent = record.name;
  aside.className = "aside";
  aside.textContent = [record.description, ...record.others].join(" · ");
  item.append(link, " ", aside);
  return item;
}

box.value ||= new URLSearchParams(location.search).get("q") ?? "";
box.addEventListener("input", search);
box.form.addEventListener("submit", (event) => event.preventDefault());
// The address keeps the words, so that the browser's Back button returns to the results.
box.addEventListener("change", () => history.replaceState(null, "", `?q=${encodeURIComponent(box.value)}`));
search();
