// One column of the page. Only the rows in view are in the document, whatever the size of the text.

const ROW_HEIGHT = 18;
const SPARE_ROWS = 10;

function element(tag, className, text = "") {
  return Object.assign(document.createElement(tag), { className, textContent: text });
}

class Pane {
  current = -1;
  lit = [];
  chosen = null;
  #tokens = null;
  #drawn = new Map();

  constructor(data, index) {
    this.data = data;
    this.rows = data.text.split("\n");
    this.count = element("span", "count");
    this.button = element("button", "");
    this.button.title = data.about;
    const key = index < 10 ? String((index + 1) % 10) : "";
    this.button.append(element("span", "key", key), element("span", "name", data.title), this.count);

    const widest = this.rows.reduce((most, row) => Math.max(most, row.length), 0);
    const gutter = String(this.rows.length).length + 1;
    this.sheet = element("div", "sheet");
    this.sheet.style.height = `${(this.rows.length + 2) * ROW_HEIGHT}px`;
    this.sheet.style.width = `${widest + gutter + 3}ch`;
    this.sheet.style.setProperty("--gutter", `${gutter}ch`);
    this.view = element("div", "view");
    this.view.tabIndex = 0;
    this.view.setAttribute("role", "region");
    this.view.setAttribute("aria-label", data.title);
    this.view.append(this.sheet);
    this.view.addEventListener("scroll", () => this.draw());
    new ResizeObserver(() => this.draw()).observe(this.view);

    this.element = element("section", "pane");
    this.element.append(this.button, this.view);
    this.setOpen(data.open);

    // For each source row, the rows that came from it.
    this.descendants = new Map();
    data.origins?.forEach((origins, row) => {
      for (const origin of origins) {
        if (!this.descendants.has(origin)) this.descendants.set(origin, []);
        this.descendants.get(origin).push(row);
      }
    });
  }

  setOpen(isOpen) {
    this.isOpen = isOpen;
    this.element.classList.toggle("folded", !isOpen);
    this.button.setAttribute("aria-expanded", isOpen);
  }

  // The source rows that a row came from.
  origins(row) {
    return this.data.origins ? (this.data.origins[row] ?? []) : [row];
  }

  // The file and the line of a row.
  place(row) {
    const [first, file] = this.data.files?.findLast(([first]) => first <= row) ?? [0, this.data.title];
    return { file, line: row - first + 1 };
  }

  tokens(row) {
    if (!this.#tokens) {
      const { text, language, links, types } = this.data;
      this.#tokens = tokenize(text, language);
      if (DEFINES[language]) linkNames(this.rows, this.#tokens, DEFINES[language]);
      for (const [from, to] of links ?? []) {
        const [token, target] = [this.#tokenAt(from), { row: to[0], token: this.#tokenAt(to) }];
        if (token && token === target.token) token.kind = "definition";
        else if (token) token.target = target;
      }
      for (const [spot, type] of types ?? []) Object.assign(this.#tokenAt(spot) ?? {}, { type });
    }
    return this.#tokens[row] ?? [];
  }

  // The token at a column in bytes of UTF-8, which is how NIF counts.
  #offsets = { row: -1 };
  #tokenAt([row, column]) {
    if (this.#offsets.row !== row) {
      const encoder = new TextEncoder();
      const tokens = new Map();
      let [bytes, at] = [0, 0];
      for (const token of this.#tokens[row]) {
        bytes += encoder.encode(this.rows[row].slice(at, token.start)).length;
        at = token.start;
        tokens.set(bytes, token);
      }
      this.#offsets = { row, tokens };
    }
    return this.#offsets.tokens.get(column);
  }

  // Lights the rows that came from these source rows.
  light(origins) {
    const from = (origin) => (this.data.origins ? (this.descendants.get(origin) ?? []) : [origin]);
    this.lit = [...new Set(origins.flatMap(from))].sort((a, b) => a - b);
    this.count.textContent = this.lit.length > 1 ? `${this.lit.length} lines` : "";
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
      for (const span of below.children) span.classList.toggle("chosen", span.token === this.chosen);
    }
  }

  #row(row) {
    const [node, text] = [element("div", "row"), this.rows[row]];
    const { file, line } = this.place(row);
    Object.assign(node.dataset, { row, number: line }, line === 1 && row > 0 ? { file } : {});
    node.style.top = `${row * ROW_HEIGHT}px`;
    let at = 0;
    for (const token of this.tokens(row)) {
      const span = element("span", token.kind, text.slice(token.start, token.end));
      span.classList.toggle("link", Boolean(token.target));
      span.classList.toggle("typed", Boolean(token.type));
      node.append(text.slice(at, token.start), Object.assign(span, { token }));
      at = token.end;
    }
    node.append(text.slice(at));
    return node;
  }
}
