"use strict";

const DAYS = 3000;
const PRODUCTS = 500;
const MOST_PER_ORDER = 50;
const SHELF_LIMIT = 1000;

let seed = 1;

function random(limit) {
  seed = ((seed * 48271) % 2147483647) | 0;
  return seed % limit;
}

class StockError extends Error {}

function requireInteger(name, value) {
  if (!Number.isInteger(value)) {
    throw new TypeError(`${name} must be an integer, not ${typeof value}`);
  }
}

function requireBetween(name, value, low, high) {
  requireInteger(name, value);
  if (value < low || value > high) {
    throw new RangeError(`${name} must be between ${low} and ${high}, but is ${value}`);
  }
  return value;
}

class Product {
  constructor(name, price) {
    this.name = name;
    this.price = requireBetween("price", price, 1, 100000);
    this.stock = 0;
  }

  receive(quantity) {
    requireBetween("delivery", quantity, 1, SHELF_LIMIT);
    if (this.stock + quantity > SHELF_LIMIT) {
      throw new StockError(`no room for ${quantity} more of ${this.name}`);
    }
    this.stock += quantity;
  }

  take(quantity) {
    if (quantity > this.stock) {
      throw new StockError(`${quantity} of ${this.name} wanted, but only ${this.stock} left`);
    }
    this.stock -= quantity;
  }

  quote(quantity, discount) {
    requireBetween("discount", discount, 0, 100);
    return Math.floor((this.price * quantity * (100 - discount)) / 100);
  }
}

class Store {
  constructor(products) {
    this.products = products;
    this.takings = 0;
    this.deliveries = 0;
  }

  product(number) {
    return this.products[requireBetween("product number", number, 0, this.products.length - 1)];
  }

  charge(amount) {
    if (amount < 0) throw new RangeError(`cannot charge ${amount} cents`);
    this.takings += amount;
  }

  fulfil(order) {
    const product = this.product(order.product);
    const quantity = requireBetween("quantity", order.quantity, 1, MOST_PER_ORDER);
    if (product.stock < quantity) {
      product.receive(SHELF_LIMIT - MOST_PER_ORDER);
      this.deliveries++;
    }
    product.take(quantity);
    this.charge(product.quote(quantity, order.discount));
  }
}

function main() {
  seed = 1;
  const products = [];
  for (let i = 0; i < PRODUCTS; i++) products.push(new Product(`item-${i}`, 50 + random(5000)));
  const orders = Array.from({ length: 10000 }, () => ({
    product: random(PRODUCTS),
    quantity: 1 + random(MOST_PER_ORDER),
    discount: 5 * random(6),
  }));

  const store = new Store(products);
  for (let day = 0; day < DAYS; day++) {
    for (let i = 0; i < orders.length; i++) store.fulfil(orders[i]);
  }
  console.log(`${store.takings} ${store.deliveries}`);
}

for (let left = Number(process.argv[2] ?? 1); left > 0; left--) main();
