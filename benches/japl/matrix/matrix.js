"use strict";

const SIZE = 380;

const zeros = (Row, rows, columns) => Array.from({ length: rows }, () => new Row(columns));

function sample(n, shift) {
  const matrix = zeros(Float64Array, n, n);
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < n; j++) matrix[i][j] = (((i * j + shift) % 17) - 8) / 4;
  }
  return matrix;
}

function multiply(a, b) {
  const n = a.length;
  const product = zeros(Float64Array, n, n);
  for (let i = 0; i < n; i++) {
    const out = product[i];
    for (let k = 0; k < n; k++) {
      const factor = a[i][k], right = b[k];
      for (let j = 0; j < n; j++) out[j] += factor * right[j];
    }
  }
  return product;
}

function sequence(length, step) {
  return Int32Array.from({ length }, (_, i) => Math.floor((i * i) / step) % 4);
}

function editDistance(a, b) {
  const cost = zeros(Int32Array, a.length + 1, b.length + 1);
  for (let i = 0; i <= a.length; i++) cost[i][0] = i;
  for (let j = 0; j <= b.length; j++) cost[0][j] = j;
  for (let i = 1; i <= a.length; i++) {
    const above = cost[i - 1], row = cost[i], item = a[i - 1];
    for (let j = 1; j <= b.length; j++) {
      const replace = above[j - 1] + (item === b[j - 1] ? 0 : 1);
      row[j] = Math.min(replace, above[j] + 1, row[j - 1] + 1);
    }
  }
  return cost[a.length][b.length];
}

function main() {
  let total = 0;
  for (const row of multiply(sample(SIZE, 1), sample(SIZE, 5))) {
    total += row.reduce((sum, x) => sum + x, 0);
  }
  console.log(Math.floor(total));

  let distances = 0;
  for (let step = 3; step < 13; step++) {
    distances += editDistance(sequence(2 * SIZE, step), sequence(2 * SIZE, step + 4));
  }
  console.log(distances);
}

for (let left = Number(process.argv[2] ?? 1); left > 0; left--) main();
