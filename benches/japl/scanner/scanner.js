"use strict";

const FILES = 1000;
const SECTION = `# Limits for the public gateway, reviewed every quarter.
server gateway_main {
    listen = ["north.internal", "south.internal"];
    timeout_seconds = 12.5;   # slow clients are dropped
    banner = "Welcome to the \\"main\\" gateway";
    when (open_connections >= 4096 && region != "test") {
        retry_delay = base_delay * 1.75 + 20;
    }
}
`;

const codes = (text) => Array.from(text, (c) => c.charCodeAt(0));
const [ZERO, NINE, LOWER_A, LOWER_Z, UPPER_A, UPPER_Z, UNDERSCORE] = codes("09azAZ_");
const [SPACE, TAB, NEWLINE, HASH, DOT, QUOTE, BACKSLASH] = codes(' \t\n#."\\');
const [EQUALS, BANG, LESS, GREATER, AMPERSAND] = codes("=!<>&");
const END = -1;

function isDigit(c) { return ZERO <= c && c <= NINE; }

function isLetter(c) {
  return (LOWER_A <= c && c <= LOWER_Z) || (UPPER_A <= c && c <= UPPER_Z) || c === UNDERSCORE;
}

class Scanner {
  constructor(text) {
    this.text = text;
    this.position = 0;
    this.line = 1;
  }

  peek() { return this.position < this.text.length ? this.text.charCodeAt(this.position) : END; }

  advance() {
    const c = this.peek();
    this.position++;
    if (c === NEWLINE) this.line++;
    return c;
  }

  skipBlanks() {
    for (;;) {
      const c = this.peek();
      if (c === HASH) {
        while (this.peek() !== END && this.peek() !== NEWLINE) this.advance();
      } else if (c === SPACE || c === TAB || c === NEWLINE) {
        this.advance();
      } else {
        return;
      }
    }
  }

  scanNumber() {
    while (isDigit(this.peek())) this.advance();
    if (this.peek() === DOT) {
      this.advance();
      while (isDigit(this.peek())) this.advance();
    }
    return "number";
  }

  scanString() {
    while (this.peek() !== QUOTE) {
      if (this.peek() === END) return "error";
      if (this.advance() === BACKSLASH) this.advance();
    }
    this.advance();
    return "string";
  }

  scanKind() {
    const c = this.advance();
    if (isLetter(c)) {
      while (isLetter(this.peek()) || isDigit(this.peek())) this.advance();
      return "name";
    }
    if (isDigit(c)) return this.scanNumber();
    if (c === QUOTE) return this.scanString();
    if (c === EQUALS || c === BANG || c === LESS || c === GREATER) {
      if (this.peek() === EQUALS) this.advance();
    } else if (c === AMPERSAND && this.peek() === AMPERSAND) {
      this.advance();
    }
    return "symbol";
  }

  nextToken() {
    this.skipBlanks();
    if (this.peek() === END) return null;
    const start = this.position;
    const kind = this.scanKind();
    return { kind, text: this.text.slice(start, this.position), line: this.line };
  }
}

function main() {
  const counts = { name: 0, number: 0, string: 0, symbol: 0, error: 0 };
  let checksum = 0;
  for (let file = 0; file < FILES; file++) {
    const scanner = new Scanner(`${SECTION.repeat(20 + (file % 40))}revision = ${file}`);
    for (let token = scanner.nextToken(); token !== null; token = scanner.nextToken()) {
      counts[token.kind]++;
      checksum += token.text.length + token.line;
    }
  }
  console.log(`${counts.name} ${counts.number} ${counts.string} ${counts.symbol} ${checksum}`);
}

for (let left = Number(process.argv[2] ?? 1); left > 0; left--) main();
