"use strict";

const SIZE = 20000;
const UNREACHED = 1000000000;

class Heap {
  items = [];

  push(visit) {
    const items = this.items;
    let at = items.length;
    items.push(visit);
    while (at > 0) {
      const parent = (at - 1) >> 1;
      if (items[parent].distance <= visit.distance) break;
      items[at] = items[parent];
      at = parent;
    }
    items[at] = visit;
  }

  pop() {
    const items = this.items;
    const top = items[0];
    const last = items.pop();
    const size = items.length;
    if (size === 0) return top;
    let at = 0;
    for (let child = 1; child < size; child = 2 * at + 1) {
      if (child + 1 < size && items[child + 1].distance < items[child].distance) child++;
      if (last.distance <= items[child].distance) break;
      items[at] = items[child];
      at = child;
    }
    items[at] = last;
    return top;
  }
}

let seed = 1;

function random(limit) {
  seed = ((seed * 48271) % 2147483647) | 0;
  return seed % limit;
}

function randomGraph(nodes) {
  return Array.from({ length: nodes }, (_, node) => {
    const edges = [{ target: (node + 1) % nodes, weight: 100 }];
    for (let i = 0; i < 5; i++) edges.push({ target: random(nodes), weight: 1 + random(100) });
    return edges;
  });
}

function shortestPaths(graph, source) {
  const distances = new Int32Array(graph.length).fill(UNREACHED);
  distances[source] = 0;
  const heap = new Heap();
  heap.push({ node: source, distance: 0 });
  while (heap.items.length > 0) {
    const visit = heap.pop();
    if (visit.distance > distances[visit.node]) continue;
    for (const edge of graph[visit.node]) {
      const distance = visit.distance + edge.weight;
      if (distance < distances[edge.target]) {
        distances[edge.target] = distance;
        heap.push({ node: edge.target, distance });
      }
    }
  }
  return distances;
}

function main() {
  seed = 1;
  const graph = randomGraph(SIZE);
  let total = 0;
  for (let source = 0; source < 16; source++) {
    total += shortestPaths(graph, source).reduce((sum, x) => sum + x, 0);
  }
  console.log(total);
}

for (let left = Number(process.argv[2] ?? 1); left > 0; left--) main();
