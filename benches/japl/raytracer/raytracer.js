"use strict";

const WIDTH = 280;
const HEIGHT = 210;
const MAX_DEPTH = 4;
const EPSILON = 1e-6;

class Vector {
  constructor(x, y, z) {
    this.x = x;
    this.y = y;
    this.z = z;
  }

  plus(other) { return new Vector(this.x + other.x, this.y + other.y, this.z + other.z); }
  minus(other) { return new Vector(this.x - other.x, this.y - other.y, this.z - other.z); }
  times(other) { return new Vector(this.x * other.x, this.y * other.y, this.z * other.z); }
  scale(k) { return new Vector(this.x * k, this.y * k, this.z * k); }
  dot(other) { return this.x * other.x + this.y * other.y + this.z * other.z; }
  length() { return Math.sqrt(this.dot(this)); }
  unit() { return this.scale(1 / this.length()); }
}

const SKY = new Vector(0.4, 0.6, 1);
const WHITE = new Vector(1, 1, 1);
const UP = new Vector(0, 1, 0);

class Shape {
  constructor(colour, reflectivity) {
    this.colour = colour;
    this.reflectivity = reflectivity;
  }

  colourAt() { return this.colour; }
}

class Sphere extends Shape {
  constructor(centre, radius, colour, reflectivity = 0) {
    super(colour, reflectivity);
    this.centre = centre;
    this.radius = radius;
  }

  intersect(origin, direction) {
    const offset = this.centre.minus(origin);
    const along = offset.dot(direction);
    const discriminant = this.radius * this.radius - offset.dot(offset) + along * along;
    return discriminant < 0 ? Infinity : along - Math.sqrt(discriminant);
  }

  normalAt(point) { return point.minus(this.centre).unit(); }
}

class Floor extends Shape {
  intersect(origin, direction) { return direction.y >= 0 ? Infinity : -origin.y / direction.y; }

  normalAt() { return UP; }

  colourAt(point) {
    const odd = (Math.floor(point.x) + Math.floor(point.z)) & 1;
    return odd ? this.colour.scale(0.2) : this.colour;
  }
}

class Scene {
  shapes = [];
  lights = [];
  rays = 0;

  nearest(origin, direction) {
    this.rays++;
    let best = null;
    let least = Infinity;
    for (const shape of this.shapes) {
      const distance = shape.intersect(origin, direction);
      if (distance > EPSILON && distance < least) {
        best = shape;
        least = distance;
      }
    }
    return { shape: best, distance: least };
  }

  trace(origin, direction, depth) {
    const { shape, distance } = this.nearest(origin, direction);
    if (shape === null) return SKY.scale(1 - direction.y);

    const point = origin.plus(direction.scale(distance));
    const normal = shape.normalAt(point);
    const mirrored = direction.minus(normal.scale(2 * direction.dot(normal)));
    const surface = shape.colourAt(point);
    let colour = surface.scale(0.1);
    for (const light of this.lights) {
      const toLight = light.position.minus(point);
      const towards = toLight.unit();
      const diffuse = normal.dot(towards);
      if (diffuse <= 0 || this.nearest(point, towards).distance < toLight.length()) continue;
      const highlight = Math.max(0, mirrored.dot(towards)) ** 40;
      const lit = surface.scale(diffuse).plus(WHITE.scale(highlight));
      colour = colour.plus(lit.times(light.colour));
    }
    if (shape.reflectivity > 0 && depth < MAX_DEPTH) {
      colour = colour.plus(this.trace(point, mirrored, depth + 1).scale(shape.reflectivity));
    }
    return colour;
  }
}

function toByte(channel) { return (Math.min(channel, 1) * 255) | 0; }

function render(scene, eye) {
  const image = [];
  for (let y = 0; y < HEIGHT; y++) {
    const row = [];
    for (let x = 0; x < WIDTH; x++) {
      const direction = new Vector((x - WIDTH / 2) / HEIGHT, (HEIGHT / 3 - y) / HEIGHT, 1);
      const colour = scene.trace(eye, direction.unit(), 0);
      row.push([toByte(colour.x), toByte(colour.y), toByte(colour.z)]);
    }
    image.push(row);
  }
  return image;
}

function main() {
  const scene = new Scene();
  scene.shapes.push(new Floor(WHITE, 0.25));
  scene.shapes.push(new Sphere(new Vector(0, 2, 5), 2, new Vector(0.2, 0.2, 0.2), 0.8));
  scene.shapes.push(new Sphere(new Vector(-4, 1, 3), 1, new Vector(1, 0, 0)));
  for (let i = 0; i < 6; i++) {
    const centre = new Vector(i * 1.5 - 3.5, 0.5, i % 2);
    scene.shapes.push(new Sphere(centre, 0.5, new Vector(i / 5, 0.5, 1 - i / 5), (i % 3) / 4));
  }
  scene.lights.push({ position: new Vector(-5, 8, -4), colour: new Vector(0.7, 0.7, 0.6) });
  scene.lights.push({ position: new Vector(6, 5, -1), colour: new Vector(0.3, 0.3, 0.5) });

  const totals = [0, 0, 0];
  for (const row of render(scene, new Vector(0.13, 2.1, -6))) {
    for (const pixel of row) {
      for (let channel = 0; channel < 3; channel++) totals[channel] += pixel[channel];
    }
  }
  console.log(`${scene.rays} ${totals.join(" ")}`);
}

for (let left = Number(process.argv[2] ?? 1); left > 0; left--) main();
