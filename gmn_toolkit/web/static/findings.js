// Steps through the findings beside the sheet, and checks again whenever a file is saved.
import { element, reveal, showSheet } from "./sheet_view.js";

const MOST_MENDED = 3;
const MOST_LISTED = 50;
const RETRIES = 5; // A lock can end with no change to the file.
const byId = (id) => document.getElementById(id);
const counted = (n) => `${n.toLocaleString("en")} finding${n === 1 ? "" : "s"}`;
const keyOf = ({ cell }) => cell && `${cell.row} ${cell.column ?? ""}`;

let check = null;
let shown = []; // The findings that pass the filter.
let position = 0;

async function ask(address) {
  const response = await fetch(address, { headers: { Accept: "application/json" } });
  const answer = await response.json();
  if (!response.ok) throw new Error(answer.error);
  return answer;
}

function tell(...lines) {
  byId("news").replaceChildren(...lines.filter(Boolean).map((line) => element("p", "", line)));
}

function tellChanges() {
  const { mended } = check;
  tell(
    (mended.length || check.new) &&
      `Since the last check: ${counted(mended.length)} mended, ${check.new || "none"} new.`,
    ...mended.slice(0, MOST_MENDED).map((f) => `✓ ${f.place || f.record || ""}: ${check.titles[f.rule]}`),
  );
}

// Fill a list of choices, and keep the one that was chosen if it is still there.
function offer(select, options) {
  const chosen = select.value;
  select.replaceChildren(...options);
  if (options.some((option) => option.value === chosen)) select.value = chosen;
}

function showCheck() {
  const [headline, reason] = byId("verdict").children;
  byId("verdict").className = check.verdict.mood;
  headline.textContent = `${check.verdict.headline}.`;
  reason.textContent = check.verdict.reason;
  const counts = new Map();
  for (const { rule } of check.findings) counts.set(rule, (counts.get(rule) ?? 0) + 1);
  offer(byId("rules"), [
    new Option(`All rules (${check.findings.length})`, ""),
    ...[...counts].map(([rule, count]) => new Option(`${check.titles[rule]} (${count})`, rule)),
  ]);
  offer(byId("sheets"), check.sheets.map(({ name }) => new Option(name)));
  byId("sheet").hidden = !check.sheets.length;
  byId("desk").hidden = false;
  filter();
}

function filter() {
  const rule = byId("rules").value;
  shown = check.findings.filter((finding) => !rule || finding.rule === rule);
  const elsewhere = shown.filter((finding) => !finding.cell);
  const items = elsewhere.slice(0, MOST_LISTED).map((finding) => {
    const about = finding.record || finding.place;
    const button = element("button", "", about ? `${about}: ` : "", check.titles[finding.rule]);
    button.addEventListener("click", () => choose(finding));
    return element("li", "", button);
  });
  const more = elsewhere.length - items.length;
  if (more) items.push(element("li", "", `“Next” leads on to ${more} more.`));
  byId("elsewhere").hidden = !items.length;
  byId("elsewhere").querySelector("ul").replaceChildren(...items);
  go(Math.max(0, Math.min(position, shown.length - 1)));
}

function choose(finding) {
  go(shown.indexOf(finding));
}

function go(to) {
  position = shown.length ? (to + shown.length) % shown.length : 0;
  const finding = shown[position];
  byId("position").textContent = finding ? `${position + 1} of ${shown.length}` : "Nothing to mend";
  byId("previous").disabled = byId("next").disabled = !finding;
  byId("finding").replaceChildren(...(finding ? [inWords(finding)] : []));
  byId("beside").scrollTop = 0;
  if (finding?.cell) byId("sheets").selectedIndex = finding.cell.sheet;
  if (check.sheets.length) markSheet();
  if (finding?.cell) reveal(finding.cell);
}

function inWords(finding) {
  const line = (className, text) => (text ? [element("p", className, text)] : []);
  return element(
    "article",
    finding.severity,
    ...line("label", finding.severity === "info" ? "hint" : finding.severity),
    element("h2", "", check.titles[finding.rule]),
    ...line("aside", finding.place),
    ...line("", [finding.record, finding.statement].filter(Boolean).join(", ")),
    ...line("", finding.problem),
    ...(finding.remedy ? [element("p", "", element("b", "", "To mend it: "), finding.remedy)] : []),
    ...line("", finding.suggestion && `Suggested: “${finding.suggestion}”`),
  );
}

function markSheet() {
  const number = byId("sheets").selectedIndex;
  const isHere = (finding) => finding?.cell?.sheet === number;
  const marks = new Map(shown.filter(isHere).reverse().map((finding) => [keyOf(finding), finding]));
  const current = isHere(shown[position]) && keyOf(shown[position]);
  const { stamp, window } = check;
  showSheet({ sheet: check.sheets[number], number, stamp, window, marks, current, choose });
}

async function follow() {
  for (let retries = 0; ; ) {
    const { stamp, trouble, latest } = await ask("check");
    if (latest && latest.stamp !== check?.stamp) {
      check = latest;
      showCheck();
    }
    if (trouble) {
      const earlier = check ? "These findings are from before. " : "";
      tell(`${earlier}The files cannot be checked just now; the page tries again when you save.`, trouble);
    } else tellChanges();
    let saved;
    do ({ saved } = await ask(`wait?stamp=${stamp}`));
    while (!saved && !(trouble && retries < RETRIES));
    retries = saved ? 0 : retries + 1;
    if (saved) tell("A file was saved. Checking…");
  }
}

byId("previous").addEventListener("click", () => go(position - 1));
byId("next").addEventListener("click", () => go(position + 1));
byId("sheets").addEventListener("change", markSheet);
byId("rules").addEventListener("change", () => {
  position = 0;
  filter();
});
follow().catch((error) => {
  tell("The page has stopped checking. Reload it, or start gmn serve again.", error.message);
});
