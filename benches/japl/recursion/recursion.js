"use strict";

const SIZE = 35;

function fib(n) {
  if (n < 2) return n;
  return fib(n - 1) + fib(n - 2);
}

function tak(x, y, z) {
  if (y >= x) return z;
  return tak(tak(x - 1, y, z), tak(y - 1, z, x), tak(z - 1, x, y));
}

function hanoi(disks, source, target, spare) {
  if (disks === 0) return 0;
  let moves = hanoi(disks - 1, source, spare, target);
  if (target === 3) moves += 1;
  return moves + hanoi(disks - 1, spare, target, source);
}

function main() {
  console.log(fib(SIZE));
  console.log(tak(SIZE - 5, 20, 11));
  console.log(hanoi(SIZE - 13, 1, 3, 2));
}

for (let left = Number(process.argv[2] ?? 1); left > 0; left--) main();
