"use strict";

const SIZE = 250000;

const adder = (amount) => (x) => x + amount;
const scaler = (factor) => (x) => (x * factor) % 1009;
const compose = (first, second) => (x) => second(first(x));

function accumulator() {
  let total = 0;
  return (x) => (total += x);
}

function fold(items, start, step) {
  let result = start;
  for (let i = 0; i < items.length; i++) result = step(result, items[i]);
  return result;
}

function main() {
  const numbers = Array.from({ length: 20 }, (_, i) => i * i);
  let checksum = 0;
  for (let i = 0; i < SIZE; i++) {
    const transform = compose(compose(adder(i), scaler((i % 7) + 2)), adder(3));
    const running = accumulator();
    const result = fold(numbers, 0, (sum, x) => sum + running(transform(x)));
    checksum = (checksum + result) % 1000000007;
  }
  console.log(checksum);
}

for (let left = Number(process.argv[2] ?? 1); left > 0; left--) main();
