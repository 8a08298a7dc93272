"use strict";

const SIZE = 8000;

class Shape {
  constructor(x, y) {
    this.x = x;
    this.y = y;
  }

  weight() {
    return 1;
  }

  score(x, y) {
    return this.covers(x - this.x, y - this.y) ? this.weight() : 0;
  }
}

class Circle extends Shape {
  constructor(x, y, radius) {
    super(x, y);
    this.radius = radius;
  }

  covers(dx, dy) {
    return dx * dx + dy * dy <= this.radius * this.radius;
  }
}

class Ring extends Circle {
  covers(dx, dy) {
    return super.covers(dx, dy) && !super.covers(2 * dx, 2 * dy);
  }

  weight() {
    return 3;
  }
}

class Box extends Shape {
  constructor(x, y, width, height) {
    super(x, y);
    this.width = width;
    this.height = height;
  }

  covers(dx, dy) {
    return dx >= 0 && dx < this.width && dy >= 0 && dy < this.height;
  }

  weight() {
    return this.width + this.height;
  }
}

class Diamond extends Shape {
  constructor(x, y, reach) {
    super(x, y);
    this.reach = reach;
  }

  covers(dx, dy) {
    return Math.abs(dx) + Math.abs(dy) <= this.reach;
  }

  weight() {
    return 2;
  }
}

let seed = 1;

function random(limit) {
  seed = ((seed * 48271) % 2147483647) | 0;
  return seed % limit;
}

function randomShape() {
  const kind = random(4);
  const x = random(100);
  const y = random(100);
  const size = 10 + random(40);
  if (kind === 0) return new Circle(x, y, size);
  if (kind === 1) return new Ring(x, y, size);
  if (kind === 2) return new Box(x, y, size, 60 - size);
  return new Diamond(x, y, size);
}

function main() {
  seed = 1;
  const scene = Array.from({ length: 1000 }, randomShape);
  let total = 0;
  for (let i = 0; i < SIZE; i++) {
    const x = random(100);
    const y = random(100);
    for (let j = 0; j < scene.length; j++) total += scene[j].score(x, y);
  }
  console.log(total);
}

for (let left = Number(process.argv[2] ?? 1); left > 0; left--) main();
