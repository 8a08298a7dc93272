"use strict";

const SIZE = 80;
const SOURCE = `
fn fib(n) { if n < 2 { return n; } return fib(n - 1) + fib(n - 2); }
fn gcd(a, b) { while b > 0 { let rest = a % b; a = b; b = rest; } return a; }
fn prime(n) {
  let d = 2;
  while d * d < n + 1 { if n % d == 0 { return 0; } d = d + 1; }
  return 1;
}
fn counter(step) { let count = 0; fn next() { count = count + step; return count; } return next; }
fn fold(f, n) { let sum = 0; while n > 1 { sum = sum + f(n); n = n - 1; } return sum; }
let tick = counter(3);
fn mixed(n) { if prime(n) == 1 { return tick(); } else { return gcd(n, 360); } }
return fib(15) + fold(mixed, size);
`;
const KEYWORDS = new Set(["fn", "let", "if", "else", "while", "return"]);
const PRECEDENCE = { "==": 1, "<": 1, ">": 1, "+": 2, "-": 2, "*": 3, "%": 3 };

function tokenise(source) {
  const tokens = [];
  for (const [text, digits, word] of source.matchAll(/(\d+)|([a-z]+)|==|\S/g)) {
    if (digits) tokens.push({ kind: "number", value: Number(digits) });
    else if (word && !KEYWORDS.has(word)) tokens.push({ kind: "name", value: word });
    else tokens.push({ kind: text, value: null });
  }
  tokens.push({ kind: "end", value: null });
  return tokens;
}

class Scope {
  constructor(parent) { this.variables = new Map(); this.parent = parent; }

  get(name) {
    for (let scope = this; scope !== null; scope = scope.parent) {
      const value = scope.variables.get(name);
      if (value !== undefined) return value;
    }
    throw new Error(`undefined variable ${name}`);
  }

  set(name, value) {
    let scope = this;
    while (scope !== null && !scope.variables.has(name)) scope = scope.parent;
    if (scope === null) throw new Error(`undefined variable ${name}`);
    scope.variables.set(name, value);
  }
}

class Closure {
  constructor(definition, scope) { this.definition = definition; this.scope = scope; }

  call(values) {
    const { parameters, body } = this.definition;
    if (values.length !== parameters.length) throw new Error("wrong number of arguments");
    const scope = new Scope(this.scope);
    for (let i = 0; i < values.length; i++) scope.variables.set(parameters[i], values[i]);
    return execute(body, scope) ?? 0;
  }
}

// A statement gives undefined unless it is returning.
function execute(statements, scope) {
  for (const statement of statements) {
    const returned = statement.evaluate(scope);
    if (returned !== undefined) return returned;
  }
  return undefined;
}

class Literal {
  constructor(value) { this.value = value; }
  evaluate() { return this.value; }
}

class Variable {
  constructor(name) { this.name = name; }
  evaluate(scope) { return scope.get(this.name); }
}

class Binary {
  constructor(operator, left, right) {
    this.operator = operator;
    this.left = left;
    this.right = right;
  }

  evaluate(scope) {
    const a = this.left.evaluate(scope);
    const b = this.right.evaluate(scope);
    switch (this.operator) {
      case "+": return a + b;
      case "-": return a - b;
      case "*": return a * b;
      case "%": return a % b;
      case "<": return a < b;
      case ">": return a > b;
      default: return a === b;
    }
  }
}

class Call {
  constructor(callee, operands) { this.callee = callee; this.operands = operands; }

  evaluate(scope) {
    const callee = this.callee.evaluate(scope);
    if (!(callee instanceof Closure)) throw new Error("not a function");
    return callee.call(this.operands.map((operand) => operand.evaluate(scope)));
  }
}

class Lambda {
  constructor(parameters, body) { this.parameters = parameters; this.body = body; }
  evaluate(scope) { return new Closure(this, scope); }
}

class Let {
  constructor(name, value) { this.name = name; this.value = value; }
  evaluate(scope) { scope.variables.set(this.name, this.value.evaluate(scope)); }
}

class Assign extends Let {
  evaluate(scope) { scope.set(this.name, this.value.evaluate(scope)); }
}

class If {
  constructor(condition, body, otherwise) {
    this.condition = condition;
    this.body = body;
    this.otherwise = otherwise;
  }

  evaluate(scope) {
    return execute(this.condition.evaluate(scope) ? this.body : this.otherwise, scope);
  }
}

class While {
  constructor(condition, body) { this.condition = condition; this.body = body; }

  evaluate(scope) {
    while (this.condition.evaluate(scope)) {
      const returned = execute(this.body, scope);
      if (returned !== undefined) return returned;
    }
    return undefined;
  }
}

class Return {
  constructor(value) { this.value = value; }
  evaluate(scope) { return this.value.evaluate(scope); }
}

class Parser {
  constructor(tokens) { this.tokens = tokens; this.position = 0; }

  peek() { return this.tokens[this.position].kind; }

  accept(kind) {
    if (this.peek() !== kind) return false;
    this.position++;
    return true;
  }

  expect(kind) {
    if (!this.accept(kind)) throw new Error(`expected ${kind}, found ${this.peek()}`);
    return this.tokens[this.position - 1].value;
  }

  listOf(parseItem) {
    const items = [];
    this.expect("(");
    while (!this.accept(")")) {
      if (items.length > 0) this.expect(",");
      items.push(parseItem());
    }
    return items;
  }

  primary() {
    if (this.peek() === "number") return new Literal(this.expect("number"));
    let node = new Variable(this.expect("name"));
    while (this.peek() === "(") node = new Call(node, this.listOf(() => this.expression()));
    return node;
  }

  expression(floor = 0) {
    let left = this.primary();
    while ((PRECEDENCE[this.peek()] ?? 0) > floor) {
      const operator = this.tokens[this.position++].kind;
      left = new Binary(operator, left, this.expression(PRECEDENCE[operator]));
    }
    return left;
  }

  statementsUntil(closer) {
    const statements = [];
    while (!this.accept(closer)) statements.push(this.statement());
    return statements;
  }

  block() {
    this.expect("{");
    return this.statementsUntil("}");
  }

  statement() {
    if (this.accept("fn")) {
      const name = this.expect("name");
      return new Let(name, new Lambda(this.listOf(() => this.expect("name")), this.block()));
    }
    if (this.accept("while")) return new While(this.expression(), this.block());
    if (this.accept("if")) {
      return new If(this.expression(), this.block(), this.accept("else") ? this.block() : []);
    }
    let node;
    if (this.accept("return")) {
      node = new Return(this.expression());
    } else {
      const Binding = this.accept("let") ? Let : Assign;
      const name = this.expect("name");
      this.expect("=");
      node = new Binding(name, this.expression());
    }
    this.expect(";");
    return node;
  }
}

function main() {
  let total = 0;
  for (let i = 0; i < SIZE; i++) {
    const program = new Lambda(["size"], new Parser(tokenise(SOURCE)).statementsUntil("end"));
    total += new Closure(program, null).call([1000 + i]);
  }
  console.log(`${total}`);
}

for (let left = Number(process.argv[2] ?? 1); left > 0; left--) main();
