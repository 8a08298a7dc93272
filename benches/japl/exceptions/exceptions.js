"use strict";

const SIZE = 2000000;

// Not a subclass of Error, whose constructor would capture a stack trace that nothing reads.
class Refused {
  constructor(message) {
    this.message = message;
  }
}

class Frozen extends Refused {}

class Overdrawn extends Refused {
  constructor(missing) {
    super("not enough money");
    this.missing = missing;
  }
}

class Account {
  constructor(frozen) {
    this.balance = 100;
    this.frozen = frozen;
    this.attempts = 0;
  }

  withdraw(amount) {
    if (this.frozen) throw new Frozen("the account is frozen");
    if (amount > this.balance) throw new Overdrawn(amount - this.balance);
    this.balance -= amount;
  }
}

function transfer(source, target, amount) {
  try {
    source.withdraw(amount);
    if (target.frozen) source.balance += amount;
    else target.balance += amount;
  } finally {
    source.attempts++;
  }
}

let seed = 1;

function random(limit) {
  seed = ((seed * 48271) % 2147483647) | 0;
  return seed % limit;
}

function main() {
  seed = 1;
  const accounts = Array.from({ length: 100 }, (_, i) => new Account(i % 10 === 0));
  let done = 0, missing = 0, refused = 0;
  for (let i = 0; i < SIZE; i++) {
    try {
      transfer(accounts[i % 100], accounts[(i * 7) % 97], random(80));
      done++;
    } catch (error) {
      if (error instanceof Overdrawn) missing += error.missing;
      else refused++;
    }
  }
  console.log(`${done} ${missing} ${refused} ${accounts[0].attempts}`);
}

for (let left = Number(process.argv[2] ?? 1); left > 0; left--) main();
