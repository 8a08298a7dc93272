"use strict";

const SIZE = 15000;

const PUSH = 0, LOAD = 1, STORE = 2, ADD = 3, MUL = 4, DIV = 5, MOD = 6, LESS = 7;
const JUMP = 8, JUMP_IF_ZERO = 9, HALT = 10;

// The cases are literals, which V8 turns into a jump table.
function run(code) {
  const stack = new Int32Array(16);
  const slots = new Int32Array(3);
  let top = -1;
  let pc = 0;
  for (;;) {
    switch (code[pc++]) {
      case 0 /* PUSH */: stack[++top] = code[pc++]; break;
      case 1 /* LOAD */: stack[++top] = slots[code[pc++]]; break;
      case 2 /* STORE */: slots[code[pc++]] = stack[top--]; break;
      case 3 /* ADD */: top--; stack[top] += stack[top + 1]; break;
      case 4 /* MUL */: top--; stack[top] *= stack[top + 1]; break;
      case 5 /* DIV */: top--; stack[top] /= stack[top + 1]; break;
      case 6 /* MOD */: top--; stack[top] %= stack[top + 1]; break;
      case 7 /* LESS */: top--; stack[top] = stack[top] < stack[top + 1] ? 1 : 0; break;
      case 8 /* JUMP */: pc = code[pc]; break;
      case 9 /* JUMP_IF_ZERO */: pc = stack[top--] === 0 ? code[pc] : pc + 1; break;
      case 10 /* HALT */: return stack[top];
    }
  }
}

function main() {
  console.log(run(Int32Array.of(
    LOAD, 0, PUSH, SIZE, LESS, JUMP_IF_ZERO, 60,
    LOAD, 0, PUSH, 1, ADD, STORE, 0, LOAD, 0, STORE, 1,
    PUSH, 1, LOAD, 1, LESS, JUMP_IF_ZERO, 0,
    LOAD, 2, PUSH, 1, ADD, STORE, 2,
    LOAD, 1, PUSH, 2, MOD, JUMP_IF_ZERO, 51,
    LOAD, 1, PUSH, 3, MUL, PUSH, 1, ADD, STORE, 1, JUMP, 18,
    LOAD, 1, PUSH, 2, DIV, STORE, 1, JUMP, 18,
    LOAD, 2, HALT,
  )));
}

for (let left = Number(process.argv[2] ?? 1); left > 0; left--) main();
