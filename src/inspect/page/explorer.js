// Ties the panes together, and to the mouse and the keyboard.

const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
const panes = data.panes.map((pane, index) => new Pane(pane, index));
const [source] = panes;
// Where each jump to a definition started.
const trail = [];
let active = source;
let pointer = "";

// Makes `row` the current line, and brings what it corresponds to level with it in the other panes.
function point(pane, row, token = null) {
  const origins = pane.origins(row);
  const hasMoved = pane !== active || row !== pane.current;
  active = pane;
  for (const other of panes) {
    other.element.classList.toggle("active", other === pane);
    other.current = other === pane ? row : -1;
    other.chosen = other === pane ? token : null;
    other.light(origins);
    if (hasMoved && other !== pane) follow(other);
    other.draw();
  }
  const { file, line } = origins.length ? source.place(origins[0]) : {};
  const here = pane === source ? [] : [`${pane.data.title} line ${row + 1}`];
  const from = file ? `${file}:${line}` : "no source line";
  const type = token?.type && `${pane.rows[row].slice(token.start, token.end)}: ${token.type}`;
  byId("status").textContent = [[...here, from].join(" ← "), type].filter(Boolean).join("  ·  ");
  showTip();
}

// The runs of adjacent lit rows.
function passages(pane) {
  const runs = [];
  for (const row of pane.lit) {
    if (row <= runs.at(-1)?.last + 2) runs.at(-1).last = row;
    else runs.push({ first: row, last: row });
  }
  return runs;
}

// A line may become a declaration in one place and code in another. The longest passage is the code.
function mainPassage(pane) {
  const length = (run) => run.last - run.first;
  return passages(pane).reduce((best, run) => (best && length(best) > length(run) ? best : run), null);
}

function follow(pane) {
  const passage = mainPassage(pane);
  if (!pane.isOpen || !passage) return;
  const room = pane.view.clientHeight - (passage.last - passage.first + 2) * ROW_HEIGHT;
  pane.align(passage.first, Math.max(0, Math.min(active.heightOf(active.current), room)));
}

function go(pane, row, token = null) {
  const within = Math.min(Math.max(row, 0), pane.rows.length - 1);
  pane.reveal(within);
  point(pane, within, token);
  pane.view.querySelector(".chosen")?.scrollIntoView({ block: "nearest", inline: "nearest" });
}

function showTip() {
  const span = active.view.querySelector(".chosen.typed");
  const tip = Object.assign(byId("tip"), { hidden: !span, textContent: span?.token.type ?? "" });
  const box = span?.getBoundingClientRect();
  if (box) Object.assign(tip.style, { left: `${box.left}px`, top: `${box.bottom + 4}px` });
}

function goToDefinition() {
  const target = active.chosen?.target;
  if (!target) return;
  trail.push([active, active.current, active.chosen]);
  go(active, target.row, target.token);
}

function goBack() {
  const [pane, row, token] = trail.pop() ?? [];
  if (pane?.isOpen) go(pane, row, token);
}

function stepPane(step) {
  const open = panes.filter((pane) => pane.isOpen);
  const pane = open[open.indexOf(active) + step];
  if (!pane) return;
  go(pane, mainPassage(pane)?.first ?? Math.ceil(pane.view.scrollTop / ROW_HEIGHT));
  pane.view.focus();
}

function stepPassage(step) {
  const runs = passages(active);
  const here = runs.findIndex((run) => run.first <= active.current && active.current <= run.last);
  if (runs.length) go(active, runs.at((here + step) % runs.length).first);
}

function stepName(step) {
  const isName = (token) => token.target || token.type || token.kind === "definition";
  const names = active.tokens(active.current).filter(isName);
  const here = names.indexOf(active.chosen);
  const next = here < 0 ? Math.min(step, 0) : (here + step) % names.length;
  if (names.length) go(active, active.current, names.at(next));
}

function toggle(pane) {
  if (!pane || (pane.isOpen && panes.filter((it) => it.isOpen).length === 1)) return;
  pane.setOpen(!pane.isOpen);
  follow(pane);
  if (!active.isOpen) {
    const next = panes.find((it) => it.isOpen);
    go(next, mainPassage(next)?.first ?? 0);
  }
  pane.draw();
}

function toggleTheme() {
  const root = document.documentElement.dataset;
  const preferred = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
  root.theme = (root.theme ?? preferred) === "dark" ? "light" : "dark";
}

// Goes to the nearest row that holds the text sought, starting `skip` rows on in direction `step`.
function find(step, skip) {
  const [sought, count] = [byId("search").value.toLowerCase(), active.rows.length];
  for (let distance = skip; sought && distance < count + skip; distance++) {
    const row = (active.current + step * distance + 2 * count) % count;
    if (active.rows[row].toLowerCase().includes(sought)) return go(active, row);
  }
  if (sought) byId("status").textContent = `Not found in ${active.data.title}`;
}

const moveBy = (rows) => go(active, active.current + rows);
const KEYS = new Map(
  [
    ["ArrowDown j", () => moveBy(1)],
    ["ArrowUp k", () => moveBy(-1)],
    ["PageDown", () => moveBy(active.pageRows)],
    ["PageUp", () => moveBy(-active.pageRows)],
    ["Home", () => go(active, 0)],
    ["End", () => go(active, Infinity)],
    ["ArrowRight l", () => stepPane(1)],
    ["ArrowLeft h", () => stepPane(-1)],
    ["n", () => stepPassage(1)],
    ["p", () => stepPassage(-1)],
    ["w", () => stepName(1)],
    ["b", () => stepName(-1)],
    ["Enter", goToDefinition],
    ["Backspace", goBack],
    ["1 2 3 4 5 6 7 8 9 0", (key) => toggle(panes[(Number(key) + 9) % 10])],
    ["/", () => byId("search").select()],
    ["t", toggleTheme],
    ["?", () => byId("help").showModal()],
  ].flatMap(([keys, action]) => keys.split(" ").map((key) => [key, action])),
);

document.addEventListener("keydown", (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey || byId("help").open) return;
  if (event.target === byId("search")) {
    if (event.key === "Enter") find(event.shiftKey ? -1 : 1, 1);
    if (event.key === "Escape") active.view.focus();
  } else if (KEYS.has(event.key) && !(event.key === "Enter" && event.target.matches("button"))) {
    event.preventDefault();
    KEYS.get(event.key)(event.key);
  }
});

for (const pane of panes) {
  const pointAt = ({ target }) => {
    const row = target.closest(".row")?.dataset.row;
    if (row !== undefined) point(pane, Number(row), target.token ?? null);
  };
  pane.view.addEventListener("mousemove", (event) => {
    // A browser also reports a move when the text scrolls under a resting pointer.
    const place = `${event.clientX},${event.clientY}`;
    if (place !== pointer) pointAt(event);
    pointer = place;
  });
  pane.view.addEventListener("click", (event) => {
    pointAt(event);
    if (getSelection().isCollapsed) goToDefinition();
  });
  pane.view.addEventListener("scroll", showTip);
  pane.view.addEventListener("focus", () => {
    if (pane !== active) point(pane, mainPassage(pane)?.first ?? 0);
  });
  pane.button.addEventListener("click", () => toggle(pane));
}

byId("search").addEventListener("input", () => find(1, 0));
byId("theme").addEventListener("click", toggleTheme);
byId("show-help").addEventListener("click", () => byId("help").showModal());
byId("title").textContent = data.title;
document.title = `${data.title} · nifc inspect`;
byId("panes").append(...panes.map((pane) => pane.element));
point(source, 0);
source.view.focus();
