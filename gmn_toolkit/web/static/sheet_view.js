// Shows a sheet of any length: only the rows near those in view are fetched and drawn.
const ROW_HEIGHT = 28;
const scroller = document.getElementById("scroller");
const extent = document.getElementById("extent");
const table = extent.querySelector("table");

let view = null; // What showSheet was last given.
let loaded = null; // The window of rows that is drawn.
let asked = ""; // The window that was last asked for.

// Return an element that holds the texts, as text, and other elements.
export function element(tag, className, ...content) {
  const node = Object.assign(document.createElement(tag), { className });
  node.append(...content);
  return node;
}

// Show a sheet. `marks` has the worst finding of each cell, under a key such as "7 C".
export function showSheet(next) {
  if (next.sheet.name !== view?.sheet.name) scroller.scrollTo(0, 0);
  if (next.sheet !== view?.sheet) [loaded, asked] = [null, ""];
  view = next;
  draw();
  load();
}

// Scroll a cell into the middle, unless it is in view.
export function reveal({ row, index, column }) {
  const top = index * ROW_HEIGHT;
  const room = scroller.clientHeight - 3 * ROW_HEIGHT;
  const isInView = top >= scroller.scrollTop && top <= scroller.scrollTop + room;
  if (!isInView && row !== view.sheet.header.number) scroller.scrollTop = top - room / 2;
  if (!column) return;
  const [corner, ...letters] = table.rows[0].cells;
  const letter = letters[view.sheet.letters.indexOf(column)];
  const left = letter ? letter.offsetLeft - corner.offsetWidth : 0;
  const width = scroller.clientWidth - corner.offsetWidth - letters[0].offsetWidth;
  if (left < scroller.scrollLeft || left > scroller.scrollLeft + width) {
    scroller.scrollLeft = left - width / 2;
  }
}

async function load() {
  const step = Math.floor(view.window / 4);
  const start = Math.max(0, Math.floor(scroller.scrollTop / ROW_HEIGHT / step) - 1) * step;
  const address = `rows?sheet=${view.number}&start=${start}&stamp=${view.stamp}`;
  if (address === asked) return;
  asked = address;
  const response = await fetch(address);
  const rows = response.ok ? await response.json() : [];
  if (address !== asked) return;
  loaded = { start, rows };
  draw();
}

function draw() {
  const { sheet } = view;
  const { start, rows } = loaded ?? { start: 0, rows: [] };
  const letters = ["Row", ...sheet.letters].map((letter) => element("th", "", letter));
  const header = sheet.header.number ? [drawRow(sheet.header, "th")] : [];
  table.tHead.replaceChildren(element("tr", "", ...letters), ...header);
  table.tBodies[0].replaceChildren(...rows.map((row) => drawRow(row, "td")));
  extent.style.paddingTop = `${start * ROW_HEIGHT}px`;
  extent.style.height = `${(sheet.length - start + 2) * ROW_HEIGHT}px`;
}

function drawRow(row, tag) {
  const cells = view.sheet.letters.map((letter, n) => {
    const text = row.cells[n] ?? "";
    const isPrivate = text && row.private.includes(letter);
    const cell = element(tag, isPrivate ? "private" : "", text);
    cell.title = isPrivate ? `Private: ${text}` : text;
    return marked(cell, `${row.number} ${letter}`);
  });
  return element("tr", "", marked(element("th", "", row.number), `${row.number} `), ...cells);
}

function marked(cell, key) {
  const finding = view.marks.get(key);
  if (!finding) return cell;
  cell.classList.add(finding.severity);
  if (key === view.current) cell.setAttribute("aria-current", "true");
  cell.addEventListener("click", () => view.choose(finding));
  return cell;
}

scroller.addEventListener("scroll", load);
