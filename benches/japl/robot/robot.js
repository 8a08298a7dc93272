"use strict";

const ERRANDS = 200;
const SIDE = 100;
const STEP_X = [1, 0, -1, 0];
const STEP_Y = [0, 1, 0, -1];

let seed = 1;

function random(limit) {
  seed = ((seed * 48271) % 2147483647) | 0;
  return seed % limit;
}

// JavaScript has no tuples, so a spot is the number x * SIDE + y, and a pose is spot * 4 + heading.
const spotAt = (x, y) => x * SIDE + y;
const spotOf = (pose) => pose >> 2;

class Floor {
  constructor(shelfCount) {
    this.shelves = new Set();
    for (let i = 0; i < shelfCount; i++) this.shelves.add(spotAt(random(SIDE), random(SIDE)));
  }

  isFree(x, y) {
    return x >= 0 && x < SIDE && y >= 0 && y < SIDE && !this.shelves.has(spotAt(x, y));
  }

  randomSpot() {
    for (;;) {
      const x = random(SIDE), y = random(SIDE);
      if (this.isFree(x, y)) return spotAt(x, y);
    }
  }

  movesFrom(pose) {
    const spot = spotOf(pose), heading = pose % 4;
    const moves = [spot * 4 + ((heading + 1) % 4), spot * 4 + ((heading + 3) % 4)];
    const x = Math.floor(spot / SIDE) + STEP_X[heading], y = (spot % SIDE) + STEP_Y[heading];
    if (this.isFree(x, y)) moves.push(spotAt(x, y) * 4 + heading);
    return moves;
  }
}

function traceBack(cameFrom, last) {
  const route = [];
  for (let pose = last; pose !== null; pose = cameFrom.get(pose)) route.push(pose);
  return route.reverse();
}

function findRoute(floor, start, goal) {
  const cameFrom = new Map([[start, null]]);
  let frontier = [start];
  while (frontier.length > 0) {
    const further = [];
    for (const pose of frontier) {
      if (spotOf(pose) === goal) return traceBack(cameFrom, pose);
      for (const move of floor.movesFrom(pose)) {
        if (cameFrom.has(move)) continue;
        cameFrom.set(move, pose);
        further.push(move);
      }
    }
    frontier = further;
  }
  return null;
}

function main() {
  seed = 1;
  const floor = new Floor((SIDE * SIDE) / 4);
  const wear = new Map();
  let robot = floor.randomSpot() * 4;
  let moves = 0, unreachable = 0;
  for (let errand = 0; errand < ERRANDS; errand++) {
    const route = findRoute(floor, robot, floor.randomSpot());
    if (route === null) {
      unreachable++;
      continue;
    }
    for (const spot of route.map(spotOf)) wear.set(spot, (wear.get(spot) ?? 0) + 1);
    moves += route.length - 1;
    robot = route.at(-1);
  }
  console.log(`${moves} ${unreachable} ${wear.size} ${Math.max(...wear.values())}`);
}

for (let left = Number(process.argv[2] ?? 1); left > 0; left--) main();
