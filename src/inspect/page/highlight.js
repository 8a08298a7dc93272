// Splits the text of a pane into tokens.

const words = (list) => new RegExp(`\\b(?:${list.replaceAll(" ", "|")})\\b`);
const NAME = /[\p{L}_][\p{L}\p{N}_]*/u;
const NUMBER = /\d\w*(?:\.\d\w*)?/;
const QUOTED = /"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'/;

// For each language, the kinds of token in the order in which they are tried.
const GRAMMARS = {
  nif: {
    string: /"[^"]*"|'[^']*'/,
    comment: /#[^#]*#/,
    keyword: /(?<=\()[^\s\(\)"'@~#]+/,
    definition: /:[^\s\(\)"'@~#]+/,
    number: /[\-+]?\d[\w.\-]*/,
    punctuation: /[\(\).]+/,
    name: /[^\s\(\)"'@~#]+/,
  },
  c: {
    comment: /\/\*[^]*?\*\/|\/\/.*/,
    string: new RegExp(`${QUOTED.source}|(?<=^#include )<.*>`),
    keyword: new RegExp(
      "^#\\w+|" +
        words(
          "break case const continue default do else enum extern for goto if inline return sizeof " +
            "static struct switch typedef union volatile while bool char double float int long " +
            "short signed unsigned void u?int(?:\\d+|ptr)_t size_t true false NULL",
        ).source,
    ),
    number: NUMBER,
    name: NAME,
  },
  japl: {
    comment: /#\[[^]*?\]#|#.*/,
    string: new RegExp(`[brf]?(?:"""[^]*?"""|'''[^]*?'''|${QUOTED.source})`),
    keyword: words(
      "and as assert async await break class const continue defer del dynamic else except false " +
        "finally for foreach from fun if import inf is isnot lambda nan nil not of or private " +
        "public raise return static super this true try var while yield",
    ),
    number: NUMBER,
    name: NAME,
  },
  nurl: {
    comment: /\/\/.*/,
    string: /`[^`]*`/,
    keyword: /[@:~^?$%&\\→#;=]+|\b[TFZ]\b/,
    number: NUMBER,
    name: NAME,
  },
  other: { string: QUOTED, number: NUMBER, name: NAME },
};

// A function from a text to the tokens of each of its rows, as {start, end, kind}.
function tokenizer(language) {
  const kinds = Object.entries(GRAMMARS[language] ?? GRAMMARS.other);
  const pattern = new RegExp(["(\\n)", ...kinds.map(([, it]) => `(${it.source})`)].join("|"), "gmu");
  return (text) => tokenize(text, pattern, kinds);
}

// A token of several rows is cut into one for each.
function tokenize(text, pattern, kinds) {
  const rows = [[]];
  let rowStart = 0;
  for (const match of text.matchAll(pattern)) {
    const [kind] = kinds.find((_, index) => match[index + 2] !== undefined) ?? [];
    let at = match.index;
    match[0].split("\n").forEach((piece, index) => {
      if (index > 0) {
        rows.push([]);
        rowStart = ++at;
      }
      if (piece) rows.at(-1).push({ start: at - rowStart, end: at - rowStart + piece.length, kind });
      at += piece.length;
    });
  }
  return rows;
}

// In emitted C a name is declared where a type precedes it. A prototype is passed over, so that a
// call leads to the body.
function declaresInC(row, token) {
  const before = row.slice(Math.max(0, token.start - 80), token.start);
  const after = row.slice(token.end, token.end + 2);
  if (/^\s*$/.test(before)) return after === ":;";
  if (/^\S/.test(row) && after.startsWith("(") && row.endsWith(";")) return false;
  if (/\b(?:struct|union) $/.test(before)) return after === " {";
  if (/\b(?:return|goto|case|else|sizeof) \**$/.test(before)) return false;
  return /\w \**$/.test(before) && /^(?:[;,()[]| =|$)/.test(after);
}
