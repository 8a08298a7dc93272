"use strict";

const VANS = 25000;
const DOCK_SIZE = 16;
const STAMPS = [1, 4, 9, 25];

let seed = 1;

function random(limit) {
  seed = ((seed * 48271) % 2147483647) | 0;
  return seed % limit;
}

class Parcel {
  constructor(weight, fee) {
    this.weight = weight;
    this.fee = fee;
  }

  postage() { return 5 + 2 * this.weight; }
}

function makeTable(rows, columns, value) {
  const table = [];
  for (let row = 0; row < rows; row++) table.push(new Array(columns).fill(value));
  return table;
}

function chooseLoad(parcels, capacity) {
  const best = makeTable(parcels.length + 1, capacity + 1, 0);
  for (let i = 0; i < parcels.length; i++) {
    const { weight, fee } = parcels[i];
    const above = best[i], row = best[i + 1];
    for (let room = 0; room <= capacity; room++) {
      row[room] = weight <= room ? Math.max(above[room], above[room - weight] + fee) : above[room];
    }
  }

  const chosen = new Array(parcels.length).fill(false);
  let left = capacity;
  for (let i = parcels.length - 1; i >= 0; i--) {
    if (best[i + 1][left] !== best[i][left]) {
      chosen[i] = true;
      left -= parcels[i].weight;
    }
  }
  return chosen;
}

function fewestStamps(postage) {
  const fewest = new Array(postage + 1).fill(postage);
  fewest[0] = 0;
  for (const stamp of STAMPS) {
    for (let amount = stamp; amount <= postage; amount++) {
      fewest[amount] = Math.min(fewest[amount], fewest[amount - stamp] + 1);
    }
  }
  return fewest[postage];
}

class Depot {
  dock = [];
  shipped = 0;
  earned = 0;
  stamps = 0;

  refill() {
    while (this.dock.length < DOCK_SIZE) {
      this.dock.push(new Parcel(1 + random(20), 10 + random(90)));
    }
  }

  send(capacity) {
    const chosen = chooseLoad(this.dock, capacity);
    const waiting = [];
    for (let i = 0; i < this.dock.length; i++) {
      const parcel = this.dock[i];
      if (chosen[i]) {
        this.shipped++;
        this.earned += parcel.fee;
        this.stamps += fewestStamps(parcel.postage());
      } else {
        waiting.push(parcel);
      }
    }
    this.dock = waiting;
  }
}

function main() {
  seed = 1;
  const depot = new Depot();
  for (let van = 0; van < VANS; van++) {
    depot.refill();
    depot.send(40 + random(80));
  }
  console.log(`${depot.shipped} ${depot.earned} ${depot.stamps}`);
}

for (let left = Number(process.argv[2] ?? 1); left > 0; left--) main();
