"use strict";

const SIZE = 250000;
const QUEUE_LIMIT = 60;
const MAX_ATTEMPTS = 3;
const KINDS = [
  { name: "query", priority: 0, cores: 1, work: 20 },
  { name: "build", priority: 1, cores: 2, work: 60 },
  { name: "report", priority: 1, cores: 1, work: 90 },
  { name: "training", priority: 2, cores: 4, work: 150 },
];

let seed = 1;

// The modulus is 2^31 - 1, so folding the high part in avoids a slow remainder on doubles.
function random(limit) {
  const product = seed * 48271;
  const high = Math.floor(product / 2147483648);
  const folded = product - high * 2147483648 + high;
  seed = (folded >= 2147483647 ? folded - 2147483647 : folded) | 0;
  return seed % limit;
}

function before(a, b) { return a.key < b.key || (a.key === b.key && a.order < b.order); }

class Heap {
  items = [];

  get size() { return this.items.length; }

  push(key, order, payload) {
    const items = this.items;
    const item = { key, order, payload };
    let i = items.push(item) - 1;
    while (i > 0) {
      const parent = (i - 1) >> 1;
      if (before(items[parent], item)) break;
      items[i] = items[parent];
      i = parent;
    }
    items[i] = item;
  }

  pop() {
    const items = this.items;
    const last = items.pop();
    if (items.length === 0) return last;
    const top = items[0];
    let i = 0;
    while (2 * i + 1 < items.length) {
      let child = 2 * i + 1;
      if (child + 1 < items.length && before(items[child + 1], items[child])) child++;
      if (before(last, items[child])) break;
      items[i] = items[child];
      i = child;
    }
    items[i] = last;
    return top;
  }
}

class Cluster {
  now = 0;
  scheduled = 0;
  events = new Heap();
  waiting = new Heap();
  statistics = new Map(KINDS.map((k) => [k.name, { done: 0, failed: 0, refused: 0, latency: 0 }]));

  constructor(machines) { this.machines = machines; }

  after(delay, action) { this.events.push(this.now + delay, ++this.scheduled, action); }

  submit(job) {
    if (this.waiting.size >= QUEUE_LIMIT) this.statistics.get(job.kind.name).refused++;
    else this.waiting.push(job.kind.priority, job.id, job);
  }

  arrive(id) {
    const kind = KINDS[random(KINDS.length)];
    this.submit({ id, kind, arrival: this.now, work: 1 + random(2 * kind.work), attempts: 0 });
    if (id < SIZE) this.after(random(100) / 10, () => this.arrive(id + 1));
  }

  place(job) {
    let best = null;
    for (const machine of this.machines) {
      if (machine.free < job.kind.cores) continue;
      if (best === null || machine.free < best.free) best = machine;
    }
    return best;
  }

  start(job, machine) {
    const duration = job.work / machine.speed;
    machine.free -= job.kind.cores;
    machine.busy += duration * job.kind.cores;
    job.attempts++;
    this.after(duration, () => this.finish(job, machine));
  }

  finish(job, machine) {
    const counts = this.statistics.get(job.kind.name);
    machine.free += job.kind.cores;
    if (random(100) >= 15) {
      counts.done++;
      counts.latency += this.now - job.arrival;
    } else if (job.attempts < MAX_ATTEMPTS) {
      this.after(5 << job.attempts, () => this.submit(job));
    } else {
      counts.failed++;
    }
  }

  dispatch() {
    while (this.waiting.size > 0) {
      const job = this.waiting.items[0].payload;
      const machine = this.place(job);
      if (machine === null) return;
      this.waiting.pop();
      this.start(job, machine);
    }
  }

  run() {
    this.arrive(1);
    while (this.events.size > 0) {
      const event = this.events.pop();
      this.now = event.key;
      event.payload();
      this.dispatch();
    }
  }
}

function main() {
  seed = 1;
  const models = [[4], [4], [8], [8, 1.5], [6, 2], [2, 0.75], [4, 1.25], [4]];
  const cluster = new Cluster(models.map(([free, speed = 1]) => ({ free, speed, busy: 0 })));
  cluster.run();
  for (const [name, { done, failed, refused, latency }] of cluster.statistics) {
    console.log(`${name} ${done} ${failed} ${refused} ${Math.round(latency / done)}`);
  }
  const busy = cluster.machines.reduce((sum, machine) => sum + machine.busy, 0);
  console.log(`${cluster.scheduled} ${Math.round(cluster.now)} ${Math.round(busy)}`);
}

for (let left = Number(process.argv[2] ?? 1); left > 0; left--) main();
