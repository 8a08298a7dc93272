"use strict";

const SIZE = 500000;
const SOLAR_MASS = 4 * Math.PI * Math.PI;
const DAYS_PER_YEAR = 365.24;

class Body {
  constructor(x, y, z, vx, vy, vz, mass) {
    this.x = x;
    this.y = y;
    this.z = z;
    this.vx = vx * DAYS_PER_YEAR;
    this.vy = vy * DAYS_PER_YEAR;
    this.vz = vz * DAYS_PER_YEAR;
    this.mass = mass * SOLAR_MASS;
  }
}

function offsetMomentum(bodies) {
  const sun = bodies[0];
  for (const body of bodies.slice(1)) {
    sun.vx -= (body.vx * body.mass) / SOLAR_MASS;
    sun.vy -= (body.vy * body.mass) / SOLAR_MASS;
    sun.vz -= (body.vz * body.mass) / SOLAR_MASS;
  }
}

function energy(bodies) {
  let total = 0;
  for (let i = 0; i < bodies.length; i++) {
    const a = bodies[i];
    total += 0.5 * a.mass * (a.vx * a.vx + a.vy * a.vy + a.vz * a.vz);
    for (let j = i + 1; j < bodies.length; j++) {
      const b = bodies[j];
      const dx = a.x - b.x, dy = a.y - b.y, dz = a.z - b.z;
      total -= (a.mass * b.mass) / Math.sqrt(dx * dx + dy * dy + dz * dz);
    }
  }
  return total;
}

function advance(bodies, dt) {
  const count = bodies.length;
  for (let i = 0; i < count; i++) {
    const a = bodies[i];
    let vx = a.vx, vy = a.vy, vz = a.vz;
    for (let j = i + 1; j < count; j++) {
      const b = bodies[j];
      const dx = a.x - b.x, dy = a.y - b.y, dz = a.z - b.z;
      const squared = dx * dx + dy * dy + dz * dz;
      const pull = dt / (squared * Math.sqrt(squared));
      const onA = b.mass * pull, onB = a.mass * pull;
      vx -= dx * onA;
      vy -= dy * onA;
      vz -= dz * onA;
      b.vx += dx * onB;
      b.vy += dy * onB;
      b.vz += dz * onB;
    }
    a.vx = vx;
    a.vy = vy;
    a.vz = vz;
    a.x += dt * vx;
    a.y += dt * vy;
    a.z += dt * vz;
  }
}

function main() {
  const bodies = [
    new Body(0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 1.0),
    new Body(4.841431, -1.160320, -0.103622, 1.660077e-3, 7.699011e-3, -6.904600e-5, 9.547919e-4),
    new Body(8.343367, 4.124799, -0.403523, -2.767425e-3, 4.998528e-3, 2.304173e-5, 2.858860e-4),
    new Body(12.894370, -15.111151, -0.223308, 2.964601e-3, 2.378472e-3, -2.965896e-5, 4.366244e-5),
    new Body(15.379697, -25.919315, 0.179259, 2.680678e-3, 1.628242e-3, -9.515923e-5, 5.151389e-5),
  ];

  offsetMomentum(bodies);
  console.log(Math.floor(energy(bodies) * 1e9));
  for (let step = 0; step < SIZE; step++) advance(bodies, 0.01);
  console.log(Math.floor(energy(bodies) * 1e9));
}

for (let left = Number(process.argv[2] ?? 1); left > 0; left--) main();
