"use strict";

const SIZE = 300000;

let seed = 1;

function randomList(length) {
  const items = [];
  for (let i = 0; i < length; i++) {
    seed = ((seed * 48271) % 2147483647) | 0;
    items.push(seed % 1000000);
  }
  return items;
}

function quicksort(items, low, high) {
  if (low >= high) return;
  const pivot = items[(low + high) >> 1];
  let i = low;
  let j = high;
  while (i <= j) {
    while (items[i] < pivot) i++;
    while (items[j] > pivot) j--;
    if (i <= j) {
      const swapped = items[i];
      items[i++] = items[j];
      items[j--] = swapped;
    }
  }
  quicksort(items, low, j);
  quicksort(items, i, high);
}

function mergeSort(items) {
  if (items.length <= 1) return items;
  const middle = items.length >> 1;
  const left = mergeSort(items.slice(0, middle));
  const right = mergeSort(items.slice(middle));
  const merged = [];
  let i = 0;
  let j = 0;
  while (i < left.length && j < right.length) {
    merged.push(left[i] <= right[j] ? left[i++] : right[j++]);
  }
  while (i < left.length) merged.push(left[i++]);
  while (j < right.length) merged.push(right[j++]);
  return merged;
}

const checksum = (items) => items.reduce((hash, item) => (hash * 31 + item) % 1000000007, 0);

function main() {
  seed = 1;
  const items = randomList(2 * SIZE);
  quicksort(items, 0, items.length - 1);
  console.log(checksum(items));
  console.log(checksum(mergeSort(randomList(SIZE))));
  console.log(checksum(randomList(SIZE >> 1).sort((a, b) => b - a)));
}

for (let left = Number(process.argv[2] ?? 1); left > 0; left--) main();
