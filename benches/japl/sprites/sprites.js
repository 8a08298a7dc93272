"use strict";

const FRAMES = 8000;
const TICK = 0.05;
const PULL = 0.02;

let seed = 1;

function random(limit) {
  seed = ((seed * 48271) % 2147483647) | 0;
  return seed % limit;
}

class Vector {
  constructor(x, y) {
    this.x = x;
    this.y = y;
  }

  plus(other) { return new Vector(this.x + other.x, this.y + other.y); }
  minus(other) { return new Vector(this.x - other.x, this.y - other.y); }
  times(factor) { return new Vector(this.x * factor, this.y * factor); }
  dot(other) { return this.x * other.x + this.y * other.y; }
}

class Box {
  constructor(centre, reach) {
    this.centre = centre;
    this.reach = reach;
  }

  overlap(other) {
    const gap = this.centre.minus(other.centre);
    const reach = this.reach.plus(other.reach);
    return { across: reach.x - Math.abs(gap.x), down: reach.y - Math.abs(gap.y) };
  }
}

function sign(number) { return number < 0 ? -1 : 1; }

function cheapest(items, cost) {
  let best = items[0], least = Infinity;
  for (const item of items) {
    const price = cost(item);
    if (price < least) {
      best = item;
      least = price;
    }
  }
  return best;
}

function eachContact(box, walls, react) {
  for (const wall of walls) {
    const { across, down } = box.overlap(wall);
    if (across <= 0 || down <= 0) continue;
    const away = box.centre.minus(wall.centre);
    if (across < down) react(new Vector(sign(away.x), 0), across);
    else react(new Vector(0, sign(away.y)), down);
  }
}

class Sprite {
  constructor(position, velocity) {
    this.position = position;
    this.velocity = velocity;
    this.bounces = 0;
  }

  bounds() { return new Box(this.position, new Vector(1.5, 1.5)); }

  bounce(normal, depth) {
    this.position = this.position.plus(normal.times(depth));
    const approach = this.velocity.dot(normal);
    if (approach < 0) this.velocity = this.velocity.minus(normal.times(2 * approach));
    this.bounces++;
  }

  update(beacons, walls) {
    const target = cheapest(beacons, (beacon) => {
      const way = beacon.minus(this.position);
      return way.dot(way);
    });
    this.velocity = this.velocity.plus(target.minus(this.position).times(PULL));
    this.position = this.position.plus(this.velocity.times(TICK));
    eachContact(this.bounds(), walls, (normal, depth) => this.bounce(normal, depth));
  }
}

function randomVector(span) {
  return new Vector((random(1000) / 1000) * span, (random(1000) / 1000) * span);
}

function main() {
  seed = 1;
  const beacons = [], walls = [], sprites = [];
  for (let i = 0; i < 4; i++) {
    beacons.push(randomVector(100));
    walls.push(new Box(randomVector(100), randomVector(12)));
  }
  for (let i = 0; i < 200; i++) sprites.push(new Sprite(randomVector(100), randomVector(10)));

  for (let frame = 0; frame < FRAMES; frame++) {
    for (const sprite of sprites) sprite.update(beacons, walls);
  }

  const bounces = sprites.reduce((sum, sprite) => sum + sprite.bounces, 0);
  const energy = sprites.reduce((sum, { velocity }) => sum + velocity.dot(velocity), 0);
  console.log(`${bounces} ${Math.floor(energy)}`);
}

for (let left = Number(process.argv[2] ?? 1); left > 0; left--) main();
