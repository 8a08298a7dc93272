"use strict";

const SIZE = 1500;
const KEYS = "id name tags price active owner items note size parent".split(" ");
const WORDS = ["alpha", "beta", "gamma ray", 'say "hi"', "C:\\temp", "two\nlines", "x", "omega"];
const CONSTANTS = [null, true, false];
const UNESCAPES = { '"': '"', "\\": "\\", n: "\n" };

let seed = 1;

// The modulus is 2^31 - 1, so folding the high part in avoids a slow remainder on doubles.
function random(limit) {
  const product = seed * 48271;
  const high = Math.floor(product / 2147483648);
  const folded = product - high * 2147483648 + high;
  seed = (folded >= 2147483647 ? folded - 2147483647 : folded) | 0;
  return seed % limit;
}

function generate(depth) {
  let kind = random(6);
  if (depth > 0 && (depth > 2 || kind < 3)) kind = 6 + random(2);
  if (kind === 0) return CONSTANTS[random(3)];
  if (kind <= 2) return random(200000) - 50000;
  if (kind === 3) return random(100000) / 8 + 0.0625;
  if (kind <= 5) return `${WORDS[random(WORDS.length)]} ${WORDS[random(WORDS.length)]}`;
  const count = 1 + random(6);
  if (kind === 6) {
    const items = [];
    for (let i = 0; i < count; i++) items.push(generate(depth - 1));
    return items;
  }
  const object = new Map();
  const first = random(KEYS.length);
  for (let i = 0; i < count; i++) object.set(KEYS[(first + i) % KEYS.length], generate(depth - 1));
  return object;
}

function quote(text) {
  let result = '"';
  let start = 0;
  for (let i = 0; i < text.length; i++) {
    const c = text[i];
    if (c !== '"' && c !== "\\" && c !== "\n") continue;
    result += `${text.slice(start, i)}\\${c === "\n" ? "n" : c}`;
    start = i + 1;
  }
  return `${result}${text.slice(start)}"`;
}

function serialise(value) {
  if (typeof value === "string") return quote(value);
  if (typeof value !== "object" || value === null) return String(value);
  if (Array.isArray(value)) return `[${value.map(serialise).join(", ")}]`;
  const parts = [];
  for (const [key, member] of value) parts.push(`${quote(key)}: ${serialise(member)}`);
  return `{${parts.join(", ")}}`;
}

class ParseError extends Error {
  constructor(message, position) {
    super(`${message} at ${position}`);
    this.position = position;
  }
}

class Parser {
  constructor(text) {
    this.text = text;
    this.position = 0;
  }

  peek() {
    if (this.position >= this.text.length) throw new ParseError("unexpected end", this.position);
    return this.text[this.position];
  }

  advance() {
    const c = this.peek();
    this.position++;
    return c;
  }

  accept(c) {
    while (this.peek() === " ") this.position++;
    if (this.peek() !== c) return false;
    this.position++;
    return true;
  }

  expect(c) {
    if (!this.accept(c)) throw new ParseError(`expected ${c}`, this.position);
  }

  value() {
    if (this.accept("{")) return this.object();
    switch (this.peek()) {
      case "[": return this.array();
      case '"': return this.string();
      case "t": return this.keyword("true", true);
      case "f": return this.keyword("false", false);
      case "n": return this.keyword("null", null);
      default: return this.number();
    }
  }

  keyword(word, value) {
    if (!this.text.startsWith(word, this.position)) throw new ParseError("bad word", this.position);
    this.position += word.length;
    return value;
  }

  number() {
    const start = this.position;
    for (;;) {
      const code = this.peek().charCodeAt(0);
      if ((code < 48 || code > 57) && code !== 45 && code !== 46) break;
      this.position++;
    }
    if (this.position === start) throw new ParseError("expected a value", start);
    return Number(this.text.slice(start, this.position));
  }

  string() {
    this.expect('"');
    let result = "";
    let start = this.position;
    for (;;) {
      const c = this.advance();
      if (c === '"') return result + this.text.slice(start, this.position - 1);
      if (c === "\\") {
        result += this.text.slice(start, this.position - 1) + UNESCAPES[this.advance()];
        start = this.position;
      }
    }
  }

  array() {
    this.expect("[");
    const items = [];
    while (!this.accept("]")) {
      if (items.length > 0) this.expect(",");
      items.push(this.value());
    }
    return items;
  }

  object() {
    const members = new Map();
    while (!this.accept("}")) {
      if (members.size > 0) this.expect(",");
      const key = this.string();
      this.expect(":");
      members.set(key, this.value());
    }
    return members;
  }
}

function total(value) {
  if (typeof value === "string") return value.length;
  if (typeof value === "number") return value;
  if (typeof value === "boolean" || value === null) return 0;
  let result = 0;
  for (const item of value.values()) result += total(item);
  return result;
}

function main() {
  seed = 1;
  let characters = 0;
  let intact = 0;
  let checksum = 0;
  let errorPositions = 0;
  for (let i = 0; i < SIZE; i++) {
    let text = serialise(generate(5));
    if (i % 10 === 0) text = text.slice(0, random(text.length));
    characters += text.length;
    try {
      const document = new Parser(text).value();
      checksum += total(document);
      if (serialise(document) === text) intact++;
    } catch (error) {
      if (!(error instanceof ParseError)) throw error;
      errorPositions += error.position;
    }
  }
  console.log(`${characters} ${intact} ${Math.round(checksum)} ${errorPositions}`);
}

for (let left = Number(process.argv[2] ?? 1); left > 0; left--) main();
