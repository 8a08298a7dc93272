"use strict";

const SIZE = 700;

// JavaScript has no tuples, so a cell is the number x * ROW + y.
const ROW = 10007;
const AROUND = [-ROW - 1, -ROW, -ROW + 1, -1, 1, ROW - 1, ROW, ROW + 1];

function soup(side) {
  const cells = new Set();
  let seed = 1;
  for (let x = 0; x < side; x++) {
    for (let y = 0; y < side; y++) {
      seed = (seed * 48271) % 2147483647;
      if (seed % 3 === 0) cells.add(x * ROW + y);
    }
  }
  return cells;
}

function step(cells) {
  const neighbours = new Map();
  for (const cell of cells) {
    for (let i = 0; i < 8; i++) {
      const near = cell + AROUND[i];
      neighbours.set(near, (neighbours.get(near) ?? 0) + 1);
    }
  }
  const alive = new Set();
  neighbours.forEach((count, cell) => {
    if (count === 3 || (count === 2 && cells.has(cell))) alive.add(cell);
  });
  return alive;
}

function main() {
  let cells = soup(150);
  let population = 0;
  for (let generation = 0; generation < SIZE; generation++) {
    cells = step(cells);
    population += cells.size;
  }
  console.log(`${cells.size} ${population}`);
}

for (let left = Number(process.argv[2] ?? 1); left > 0; left--) main();
