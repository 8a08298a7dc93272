"use strict";

const REPLAYS = 400;
const PATHS = ["/", "/search", "/basket", "/checkout", "/account", "/help"];

let seed = 1;

function random(limit) {
  seed = ((seed * 48271) % 2147483647) | 0;
  return seed % limit;
}

class Queue {
  slots = new Array(4).fill(null);
  head = 0;
  size = 0;

  grow() {
    const slots = new Array(2 * this.size).fill(null);
    for (let i = 0; i < this.size; i++) slots[i] = this.slots[(this.head + i) % this.size];
    this.slots = slots;
    this.head = 0;
  }

  push(item) {
    if (this.size === this.slots.length) this.grow();
    this.slots[(this.head + this.size) % this.slots.length] = item;
    this.size++;
  }

  first() { return this.slots[this.head]; }

  pop() {
    const item = this.first();
    this.head = (this.head + 1) % this.slots.length;
    this.size--;
    return item;
  }
}

class Monitor {
  arrivals = new Queue();
  latencies = new Queue();
  paths = new Queue();
  slowRequests = new Queue();
  latencySum = 0;
  checkouts = 0;
  bursts = 0;
  rushes = 0;
  alerts = 0;

  watchRate(time) {
    this.arrivals.push(time);
    while (this.arrivals.first() <= time - 1000) this.arrivals.pop();
    if (this.arrivals.size > 55) this.bursts++;
  }

  watchPaths(path) {
    this.paths.push(path);
    if (path === "/checkout") this.checkouts++;
    if (this.paths.size > 50 && this.paths.pop() === "/checkout") this.checkouts--;
    if (this.checkouts > 12) this.rushes++;
  }

  watchLatency(request) {
    const { latencies, slowRequests: slow } = this;
    latencies.push(request.latency);
    this.latencySum += request.latency;
    if (latencies.size > 100) this.latencySum -= latencies.pop();

    if (request.latency > (1.5 * this.latencySum) / latencies.size) slow.push(request);
    while (slow.size > 0 && slow.first().time <= request.time - 500) slow.pop();
    if (slow.size > 9) this.alerts++;
  }

  record(request) {
    this.watchRate(request.time);
    this.watchPaths(request.path);
    this.watchLatency(request);
  }
}

function main() {
  seed = 1;
  let time = 0;
  const log = Array.from({ length: 20000 }, () => {
    time += random(40);
    return { time, path: PATHS[random(PATHS.length)], latency: random(5000) / 10 };
  });

  let bursts = 0, rushes = 0, alerts = 0;
  for (let start = 0; start < REPLAYS; start++) {
    const monitor = new Monitor();
    for (let i = start; i < log.length; i++) monitor.record(log[i]);
    bursts += monitor.bursts;
    rushes += monitor.rushes;
    alerts += monitor.alerts;
  }
  console.log(`${bursts} ${rushes} ${alerts}`);
}

for (let left = Number(process.argv[2] ?? 1); left > 0; left--) main();
