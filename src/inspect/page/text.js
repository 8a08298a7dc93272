// The text of a pane: its rows, their tokens, and where they came from. A stage can be very long,
// so nothing is worked out before it is asked for.

class PaneText {
  #rows;
  #descendants;
  #tokens = [];

  constructor(data) {
    this.data = data;
    this.tokenize = tokenizer(data.language);
    if (!data.origins) this.#annotateSource();
  }

  get rows() {
    return (this.#rows ??= this.data.text.split("\n"));
  }

  // The source rows that a row came from.
  origins(row) {
    return this.data.origins ? (this.data.origins[row] ?? []) : [row];
  }

  // The rows that came from a source row.
  descendants(origin) {
    if (!this.data.origins) return [origin];
    if (!this.#descendants) {
      this.#descendants = [];
      this.data.origins.forEach((origins, row) => {
        for (const it of origins) (this.#descendants[it] ??= []).push(row);
      });
    }
    return this.#descendants[origin] ?? [];
  }

  // The file and the line of a row.
  place(row) {
    const [first, file] = this.data.files?.findLast(([first]) => first <= row) ?? [0];
    return { file, line: row - first + 1 };
  }

  spelling(row, token) {
    return this.rows[row].slice(token.start, token.end);
  }

  // No token of a stage or of the C spans rows.
  tokens(row) {
    if (!this.#tokens[row]) {
      [this.#tokens[row]] = this.tokenize(this.rows[row]);
      for (const token of this.data.language === "c" ? this.#tokens[row] : []) {
        if (token.kind === "name" && declaresInC(this.rows[row], token)) token.kind = "definition";
      }
    }
    return this.#tokens[row];
  }

  // The {row, token} that defines a name: the latest before it, or else the next.
  definition(row, token) {
    if (!this.data.origins || token?.kind !== "name") return token?.target;
    const name = this.spelling(row, token);
    const written = this.data.language === "nif" ? `:${name}` : name;
    const within = (row) => {
      const defines = (it) => it.kind === "definition" && this.spelling(row, it) === written;
      const token = this.rows[row].includes(written) && this.tokens(row).find(defines);
      return token && { row, token };
    };
    for (let at = row; at >= 0 && !token.target; at--) token.target = within(at);
    for (let at = row + 1; at < this.rows.length && !token.target; at++) token.target = within(at);
    return token.target;
  }

  // The compiler knows the source's links and types, by row and by column in bytes of UTF-8.
  #annotateSource() {
    this.#tokens = this.tokenize(this.data.text);
    const encoder = new TextEncoder();
    const byColumn = this.#tokens.map((tokens, row) => {
      let [bytes, at] = [0, 0];
      const column = ({ start }) => (bytes += encoder.encode(this.rows[row].slice(at, (at = start))).length);
      return new Map(tokens.map((token) => [column(token), token]));
    });
    const tokenAt = ([row, column]) => byColumn[row].get(column);
    for (const [from, to] of this.data.links) {
      const [token, target] = [tokenAt(from), { row: to[0], token: tokenAt(to) }];
      if (token) Object.assign(token, token === target.token ? { kind: "definition" } : { target });
    }
    for (const [spot, type] of this.data.types) Object.assign(tokenAt(spot) ?? {}, { type });
  }
}
