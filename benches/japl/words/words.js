"use strict";

const SIZE = 110000;
const SYLLABLES = "ka lo mi ne su ta ri vo pe du sha gri on el ba zu".split(" ");

let seed = 1;

// The modulus is 2^31 - 1, so folding the high part in avoids a slow remainder on doubles.
function random(limit) {
  const product = seed * 48271;
  const high = Math.floor(product / 2147483648);
  const folded = product - high * 2147483648 + high;
  seed = (folded >= 2147483647 ? folded - 2147483647 : folded) | 0;
  return seed % limit;
}

function randomWord() {
  let word = "";
  for (let left = 1 + random(4); left > 0; left--) word += SYLLABLES[random(SYLLABLES.length)];
  return word;
}

function randomLine() {
  const words = [];
  for (let i = 0; i < 12; i++) words.push(randomWord());
  return words.join(" ");
}

function main() {
  seed = 1;
  const counts = new Map();
  const initials = new Map();
  for (let i = 0; i < SIZE; i++) {
    for (const word of randomLine().split(" ")) {
      counts.set(word, (counts.get(word) ?? 0) + 1);
      const initial = word[0].toUpperCase();
      initials.set(initial, (initials.get(initial) ?? 0) + word.length);
    }
  }

  let commonest = "";
  let most = 0;
  for (const [word, count] of counts) {
    if (count > most || (count === most && word < commonest)) {
      commonest = word;
      most = count;
    }
  }
  console.log(`${counts.size} words, and '${commonest}' comes ${most} times`);
  for (const initial of [...initials.keys()].sort()) {
    console.log(`${initial} ${initials.get(initial)}`);
  }
}

for (let left = Number(process.argv[2] ?? 1); left > 0; left--) main();
