"use strict";

const REQUESTS = 400000;
const CUSTOMERS = 150000;
const CAPACITY = 80000;

let seed = 1;

function random(limit) {
  seed = ((seed * 48271) % 2147483647) | 0;
  return seed % limit;
}

class Customer {
  constructor(id) {
    this.name = `customer-${id}`;
    this.purchases = [];
    for (let i = 0; i < 2 + (id % 5); i++) {
      this.purchases.push({ quantity: 1 + ((id + i) % 4), price: 100 + ((id * 7 + i * 31) % 900) });
    }
  }
}

class Entry {
  constructor(key, value) {
    this.key = key;
    this.value = value;
    this.older = this;
    this.newer = this;
  }

  unlink() {
    this.older.newer = this.newer;
    this.newer.older = this.older;
  }
}

// The entries form a ring through `ends`, in the order of their last use.
class Cache {
  constructor(capacity) {
    this.capacity = capacity;
    this.entries = new Map();
    this.ends = new Entry(-1, null);
  }

  makeNewest(entry) {
    entry.older = this.ends.older;
    entry.newer = this.ends;
    entry.older.newer = entry;
    this.ends.older = entry;
  }

  get(key) {
    const entry = this.entries.get(key);
    if (entry === undefined) return null;
    entry.unlink();
    this.makeNewest(entry);
    return entry.value;
  }

  put(key, value) {
    if (this.entries.size === this.capacity) {
      const oldest = this.ends.newer;
      oldest.unlink();
      this.entries.delete(oldest.key);
    }
    const entry = new Entry(key, value);
    this.entries.set(key, entry);
    this.makeNewest(entry);
  }
}

class Statement {
  constructor(customer) {
    this.heading = `Statement for ${customer.name}`;
    let balance = 0;
    this.lines = customer.purchases.map(({ quantity, price }) => {
      const amount = quantity * price;
      balance += amount;
      return { amount, balance };
    });
  }
}

function main() {
  seed = 1;
  const cache = new Cache(CAPACITY);
  let misses = 0, checksum = 0;
  for (let request = 0; request < REQUESTS; request++) {
    const id = random(1 + random(CUSTOMERS));
    let customer = cache.get(id);
    if (customer === null) {
      customer = new Customer(id);
      cache.put(id, customer);
      misses++;
    }
    const statement = new Statement(customer);
    checksum += statement.heading.length;
    for (const line of statement.lines) checksum += line.balance - line.amount;
  }
  console.log(`${cache.entries.size} ${misses} ${checksum}`);
}

for (let left = Number(process.argv[2] ?? 1); left > 0; left--) main();
