// One column of the page. Only the rows in view are in the document, whatever the size of the text.

const ROW_HEIGHT = 18;
const SPARE_ROWS = 10;
const DEEP_INDENT = 24;

function element(tag, className, text = "") {
  return Object.assign(document.createElement(tag), { className, textContent: text });
}

class Pane {
  current = -1;
  lit = [];
  chosen = null;
  #drawn = new Map();

  constructor(data) {
    this.title = data.title;
    this.text = new PaneText(data);
    this.button = Object.assign(element("button", "", data.title), { title: data.about });
    this.count = element("span", "count");
    const heading = element("h2", "", data.title);
    heading.append(this.count);

    this.sheet = element("div", "sheet");
    this.view = Object.assign(element("div", "view"), { tabIndex: 0, role: "region", ariaLabel: data.title });
    this.view.append(this.sheet);
    this.view.addEventListener("scroll", () => this.draw());
    new ResizeObserver(() => this.draw()).observe(this.view);

    this.element = element("section", "pane");
    this.element.append(heading, this.view);
    this.setOpen(data.open);
  }

  get rows() {
    return this.text.rows;
  }

  setOpen(isOpen) {
    this.isOpen = this.button.ariaPressed = isOpen;
    this.element.hidden = !isOpen;
    if (!isOpen) return;
    const widest = this.rows.reduce((most, row) => Math.max(most, row.length), 0);
    this.sheet.style.setProperty("--rows", this.rows.length);
    this.sheet.style.setProperty("--columns", widest);
    this.sheet.style.setProperty("--digits", String(this.rows.length).length);
  }

  // Lights the rows that came from these source rows.
  light(origins) {
    const rows = this.isOpen ? origins.flatMap((origin) => this.text.descendants(origin)) : [];
    this.lit = [...new Set(rows)].sort((a, b) => a - b);
    this.count.textContent = this.lit.length > 1 ? `${this.lit.length} lines` : "";
  }

  // Scrolls sideways past a deep indentation that the rows around `row` share.
  skipIndent(row) {
    const around = this.rows.slice(Math.max(0, row - 2), row + 3).filter((it) => it.trim());
    const indent = Math.min(...around.map((it) => it.length - it.trimStart().length));
    const columns = Number(this.sheet.style.getPropertyValue("--columns")) + 8;
    this.view.scrollLeft = indent > DEEP_INDENT ? (indent - 8) * (this.sheet.offsetWidth / columns) : 0;
  }

  get pageRows() {
    return Math.max(1, Math.floor(this.view.clientHeight / ROW_HEIGHT));
  }

  isInView(row) {
    const top = row * ROW_HEIGHT - this.view.scrollTop;
    return top >= 0 && top + ROW_HEIGHT <= this.view.clientHeight;
  }

  // Scrolls `row` to `height` pixels below the top of the pane.
  align(row, height) {
    this.view.scrollTop = row * ROW_HEIGHT - height;
  }

  heightOf(row) {
    return row * ROW_HEIGHT - this.view.scrollTop;
  }

  // Scrolls no further than it takes to show `row`, or to the middle if it is far away.
  reveal(row) {
    if (this.isInView(row)) return;
    const [height, room] = [this.heightOf(row), this.view.clientHeight - ROW_HEIGHT];
    const isNear = height > -2 * ROW_HEIGHT && height < room + 2 * ROW_HEIGHT;
    this.align(row, isNear ? Math.min(Math.max(height, 0), room) : room / 2);
  }

  draw() {
    if (!this.isOpen) return;
    const first = Math.max(0, Math.floor(this.view.scrollTop / ROW_HEIGHT) - SPARE_ROWS);
    const end = Math.min(this.rows.length, first + this.pageRows + 2 * SPARE_ROWS);
    for (const [row, node] of this.#drawn) {
      if (row < first || row >= end) this.#drawn.delete(row) && node.remove();
    }
    const lit = new Set(this.lit);
    // Rows stay in their order in the document, so that a selection copies as it reads.
    for (let row = end - 1, below = null; row >= first; row--) {
      if (!this.#drawn.has(row)) this.#drawn.set(row, this.sheet.insertBefore(this.#row(row), below));
      below = this.#drawn.get(row);
      below.classList.toggle("lit", lit.has(row));
      below.classList.toggle("current", row === this.current);
      for (const span of below.children) {
        span.classList.toggle("chosen", span.token === this.chosen);
        span.classList.toggle("link", Boolean(span.token.target));
      }
    }
  }

  #row(row) {
    const [node, text] = [element("div", "row"), this.rows[row]];
    const { file, line } = this.text.place(row);
    Object.assign(node.dataset, { row, number: line }, file && line === 1 && row > 0 ? { file } : {});
    node.style.top = `${row * ROW_HEIGHT}px`;
    let at = 0;
    for (const token of this.text.tokens(row)) {
      const span = element("span", token.kind, text.slice(token.start, token.end));
      node.append(text.slice(at, token.start), Object.assign(span, { token }));
      at = token.end;
    }
    node.append(text.slice(at));
    return node;
  }
}
