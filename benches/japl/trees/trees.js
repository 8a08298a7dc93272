"use strict";

const SIZE = 15;

class Tree {
  constructor(left, right) {
    this.left = left;
    this.right = right;
  }

  count() {
    if (this.left === null) return 1;
    return 1 + this.left.count() + this.right.count();
  }
}

function grow(depth) {
  if (depth === 0) return new Tree(null, null);
  return new Tree(grow(depth - 1), grow(depth - 1));
}

function main() {
  const longLived = grow(SIZE);
  for (let depth = 4; depth <= SIZE; depth += 2) {
    const trees = 1 << (SIZE - depth + 4);
    let nodes = 0;
    for (let i = 0; i < trees; i++) nodes += grow(depth).count();
    console.log(`${trees} trees of depth ${depth}: ${nodes} nodes`);
  }
  console.log(`long-lived tree: ${longLived.count()} nodes`);
}

for (let left = Number(process.argv[2] ?? 1); left > 0; left--) main();
