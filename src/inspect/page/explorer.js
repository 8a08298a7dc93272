// Ties the panes together, and to the mouse and the keyboard.

const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
const panes = data.panes.map((pane) => new Pane(pane));
const [source] = panes;
// Where each jump to a definition started.
const trail = [];
let active = source;
let pointer = "";

const isName = (token) => token && (token.type || token.kind === "name" || token.kind === "definition");

// Makes `row` the current line, and brings what it corresponds to level with it in the other panes.
function point(pane, row, token = null) {
  const origins = pane.text.origins(row);
  pane.text.definition(row, token);
  const hasMoved = pane !== active || row !== pane.current;
  active = pane;
  for (const other of panes) {
    other.element.classList.toggle("active", other === pane);
    other.current = other === pane ? row : -1;
    other.chosen = other === pane && isName(token) ? token : null;
    other.light(origins);
    if (hasMoved && other !== pane) follow(other);
    other.draw();
  }
  const { file, line } = origins.length ? source.text.place(origins[0]) : {};
  const here = pane === source ? [] : [`${pane.title} line ${row + 1}`];
  const from = file ? `${file}:${line}` : "no source line";
  const type = token?.type && `${pane.text.spelling(row, token)}: ${token.type}`;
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
  pane.skipIndent(passage.first);
}

function go(pane, row, token = null) {
  const within = Math.min(Math.max(row, 0), pane.rows.length - 1);
  pane.reveal(within);
  point(pane, within, token);
  pane.view.querySelector(".chosen")?.scrollIntoView({ block: "nearest", inline: "nearest" });
}

function showTip() {
  const span = active.chosen?.type && active.view.querySelector(".chosen");
  const tip = Object.assign(byId("tip"), { hidden: !span, textContent: active.chosen?.type ?? "" });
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
  if (pane) enter(pane);
}

function enter(pane) {
  go(pane, mainPassage(pane)?.first ?? Math.ceil(pane.view.scrollTop / ROW_HEIGHT));
  pane.view.focus();
}

function stepPassage(step) {
  const runs = passages(active);
  const here = runs.findIndex((run) => run.first <= active.current && active.current <= run.last);
  if (runs.length) go(active, runs.at((here + step) % runs.length).first);
}

function stepName(step) {
  const names = active.text.tokens(active.current).filter(isName);
  const here = names.indexOf(active.chosen);
  const next = here < 0 ? Math.min(step, 0) : (here + step) % names.length;
  if (names.length) go(active, active.current, names.at(next));
}

function show(pane) {
  pane.setOpen(true);
  pane.light(active.text.origins(active.current));
  follow(pane);
  pane.draw();
}

// The last open pane stays.
function toggle(pane) {
  if (!pane.isOpen) return show(pane);
  const other = panes.find((it) => it.isOpen && it !== pane);
  if (other && pane === active) enter(other);
  if (other) pane.setOpen(false);
}

// Shows the same lines one pass earlier or later, in place of this pane.
function stepStage(step) {
  const [left, pane] = [active, panes[panes.indexOf(active) + step]];
  if (!pane) return;
  const isNew = !pane.isOpen;
  if (isNew) show(pane);
  enter(pane);
  if (isNew && left !== source) left.setOpen(false);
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
  if (sought) byId("status").textContent = `Not found in ${active.title}`;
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
    ["]", () => stepStage(1)],
    ["[", () => stepStage(-1)],
    ["x", () => toggle(active)],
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
    KEYS.get(event.key)();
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
  pane.view.addEventListener("focus", () => pane !== active && enter(pane));
  pane.button.addEventListener("click", () => toggle(pane));
}

byId("search").addEventListener("input", () => find(1, 0));
byId("theme").addEventListener("click", toggleTheme);
byId("show-help").addEventListener("click", () => byId("help").showModal());
byId("title").textContent = data.title;
document.title = `${data.title} · nifc inspect`;
byId("panes").append(...panes.map((pane) => pane.element));
byId("stages").append(...panes.map((pane) => pane.button));
point(source, 0);
source.view.focus();
