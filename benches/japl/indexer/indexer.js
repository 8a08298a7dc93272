"use strict";

const DOCUMENTS = 1500;
const QUERIES = 6000;
const SYLLABLES = "ka lo mi ne su ta ri vo pe du sha gri on el ba zu".split(" ");
const FILLERS = ["the", "of", "and", "a", "in"];
const STOP_WORDS = new Set(FILLERS);
const ENDINGS = ["", "", "", "s", "ed", "ing"];
const SUFFIXES = ["ing", "ed", "s"];

let seed = 1;

// The modulus is 2^31 - 1, so folding the high part in avoids a slow remainder on doubles.
function random(limit) {
  const product = seed * 48271;
  const high = Math.floor(product / 2147483648);
  const folded = product - high * 2147483648 + high;
  seed = (folded >= 2147483647 ? folded - 2147483647 : folded) | 0;
  return seed % limit;
}

function choice(items) { return items[random(items.length)]; }

function coinWord() {
  let word = "";
  for (let left = 2 + random(3); left > 0; left--) word += choice(SYLLABLES);
  return word;
}

let vocabulary;

function randomWord() {
  return vocabulary[random(1 + random(1 + random(vocabulary.length)))] + choice(ENDINGS);
}

function randomDocument() {
  const sentences = [];
  for (let i = 5 + random(15); i > 0; i--) {
    const first = randomWord();
    const words = [first[0].toUpperCase() + first.slice(1)];
    for (let j = 4 + random(10); j > 0; j--) {
      words.push(random(4) === 0 ? choice(FILLERS) : randomWord());
    }
    sentences.push(`${words.join(" ")}.`);
  }
  return sentences.join(" ");
}

function stem(word) {
  for (const suffix of SUFFIXES) {
    if (word.endsWith(suffix)) return word.slice(0, -suffix.length);
  }
  return word;
}

function terms(text) {
  const words = text.toLowerCase().match(/[a-z]+/g) ?? [];
  return words.filter((word) => !STOP_WORDS.has(word)).map(stem);
}

class Index {
  postings = new Map();
  lengths = [];

  add(text) {
    const document = this.lengths.length;
    let position = 0;
    for (const term of terms(text)) {
      let documents = this.postings.get(term);
      if (documents === undefined) this.postings.set(term, (documents = new Map()));
      const positions = documents.get(document);
      if (positions === undefined) documents.set(document, [position]);
      else positions.push(position);
      position++;
    }
    this.lengths.push(position);
  }

  withAll([first, ...others]) {
    let result = [...first.keys()];
    for (const documents of others) result = result.filter((document) => documents.has(document));
    return result;
  }

  withPhrase(postings) {
    return this.withAll(postings).filter((document) =>
      postings[0].get(document).some((start) =>
        postings.every((documents, i) => i === 0 || documents.get(document).includes(start + i))));
  }

  ranked(postings, limit = 10) {
    const scores = new Map();
    for (const documents of postings) {
      const rarity = Math.log(this.lengths.length / documents.size);
      for (const [document, positions] of documents) {
        const frequency = positions.length / this.lengths[document];
        scores.set(document, (scores.get(document) ?? 0) + frequency * rarity);
      }
    }
    const best = [];
    for (const [document, score] of scores) best.push({ document, score });
    best.sort((a, b) => b.score - a.score || a.document - b.document);
    return best.slice(0, limit).map((entry) => entry.document);
  }

  // Gives null if a term is unknown.
  search(query) {
    const postings = terms(query).map((term) => this.postings.get(term));
    if (postings.includes(undefined)) return null;
    if (query.startsWith("+")) return this.withAll(postings);
    if (query.startsWith('"')) return this.withPhrase(postings);
    return this.ranked(postings);
  }
}

function main() {
  seed = 1;
  vocabulary = Array.from({ length: 4000 }, coinWord);
  const index = new Index();
  for (let i = 0; i < DOCUMENTS; i++) index.add(randomDocument());

  let hits = 0;
  let unknown = 0;
  let checksum = 0;
  for (let i = 0; i < QUERIES; i++) {
    let query = `${randomWord()} ${randomWord()}`;
    if (i % 50 === 0) query += " xyzzy";
    if (i % 3 === 0) query = `+${query}`;
    else if (i % 3 === 1) query = `"${query}"`;
    const found = index.search(query);
    if (found === null) {
      unknown++;
      continue;
    }
    hits += found.length;
    for (const document of found) checksum = (checksum * 31 + document) % 1000000007;
  }
  const words = index.lengths.reduce((sum, length) => sum + length, 0);
  console.log(`${index.postings.size} ${words} ${hits} ${unknown} ${checksum}`);
}

for (let left = Number(process.argv[2] ?? 1); left > 0; left--) main();
