"use strict";

const SIZE = 1400000;

function* naturals() {
  for (let n = 1; ; n++) yield n;
}

function* mapped(source, transform) {
  for (const item of source) yield transform(item);
}

function* filtered(source, keep) {
  for (const item of source) {
    if (keep(item)) yield item;
  }
}

function* take(source, count) {
  for (let i = 0; i < count; i++) yield source.next().value;
}

function balanced(low, high) {
  if (low >= high) return null;
  const middle = (low + high) >> 1;
  return { left: balanced(low, middle), value: middle, right: balanced(middle + 1, high) };
}

function* inOrder(node) {
  if (node.left !== null) yield* inOrder(node.left);
  yield node.value;
  if (node.right !== null) yield* inOrder(node.right);
}

function checksum(source) {
  let hash = 0;
  for (const item of source) hash = (hash * 31 + item) % 1000003;
  return hash;
}

function main() {
  const scrambled = mapped(naturals(), (n) => (n * 7) % 1000);
  console.log(checksum(take(filtered(scrambled, (n) => n % 3 !== 0), SIZE)));
  console.log(checksum(inOrder(balanced(0, Math.floor(SIZE / 10)))));
}

for (let left = Number(process.argv[2] ?? 1); left > 0; left--) main();
