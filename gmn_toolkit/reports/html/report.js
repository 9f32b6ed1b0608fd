"use strict";
// The page is complete without this script, which adds search, filters and the view by record.

const form = document.getElementById("filters");
if (form) enhanceFindings(form);
openAllForPrinting();

function enhanceFindings(form) {
  const views = {
    rule: document.getElementById("by-rule"),
    record: document.getElementById("by-record"),
  };
  const status = document.getElementById("status");
  const [count, showAll] = status.children;
  const facets = ["severity", "rule", "class", "status"];
  const findings = [...views.record.querySelectorAll("li a")].map(describe);
  const groups = Object.values(views).flatMap((view) => [...view.querySelectorAll(".group")]);

  function update() {
    const view = form.elements.view.value;
    const words = folded(form.elements.search.value).split(/\s+/).filter(Boolean);
    const wanted = facets.map((name) => [name, form.elements[name].value]).filter(([, v]) => v);
    const occupied = new Set();
    let shown = 0;
    for (const finding of findings) {
      const matches =
        wanted.every(([name, value]) => finding.places.rule.dataset[name] === value) &&
        words.every((word) => textOf(finding).includes(word));
      const place = finding.places[view];
      if (finding.body.parentNode !== place) place.append(finding.body);
      place.hidden = !matches;
      if (matches) {
        shown += 1;
        occupied.add(finding.groups[view]);
      }
    }
    for (const group of groups) group.hidden = !occupied.has(group);
    for (const [name, element] of Object.entries(views)) element.hidden = name !== view;
    const filtered = words.length > 0 || wanted.length > 0;
    const all = `${findings.length.toLocaleString("en")} finding${findings.length === 1 ? "" : "s"}`;
    count.textContent = filtered ? `${shown.toLocaleString("en")} of ${all}` : all;
    showAll.hidden = !filtered;
    status.classList.toggle("filtered", filtered);
  }

  form.addEventListener("input", update);
  form.addEventListener("submit", (event) => event.preventDefault());
  showAll.addEventListener("click", () => {
    for (const name of ["search", ...facets]) form.elements[name].value = "";
    update();
    form.elements.search.focus();
  });
  // The summary and the contents link to rules, which a filter or the other view may be hiding.
  for (const link of document.querySelectorAll(".cause a")) {
    link.addEventListener("click", () => {
      form.reset();
      update();
    });
  }
  // Going back to the page restores the form's values only after this script has run.
  window.addEventListener("pageshow", update);
  form.hidden = status.hidden = false;
  document.body.classList.add("scripted");
  update();
}

// Each entry of the index by record links to its finding in the list by rule.
function describe(link) {
  const byRule = document.getElementById(link.hash.slice(1));
  const byRecord = link.closest("li");
  link.removeAttribute("href");
  return {
    body: byRule.firstElementChild,
    places: { rule: byRule, record: byRecord },
    groups: { rule: byRule.closest(".group"), record: byRecord.closest(".group") },
  };
}

function textOf(finding) {
  const { rule, record } = finding.groups;
  finding.text ??= folded([
    ...finding.body.querySelectorAll("p"),
    ...rule.firstElementChild.querySelectorAll("h3, code"),
    record.firstElementChild,
  ].map((element) => element.textContent).join(" "));
  return finding.text;
}

// "nicolo" finds Nicolò.
function folded(text) {
  return text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
}

function openAllForPrinting() {
  let closed = [];
  window.addEventListener("beforeprint", () => {
    closed = [...document.querySelectorAll("#completeness details:not([open]), #duplicates details:not([open]), #documents details:not([open]), #fathers details:not([open])")];
    for (const details of closed) details.open = true;
  });
  window.addEventListener("afterprint", () => {
    for (const details of closed) details.open = false;
  });
}
