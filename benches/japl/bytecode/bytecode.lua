local floor = math.floor

local SIZE = 15000

local PUSH, LOAD, STORE, ADD, MUL, DIV, MOD, LESS, JUMP, JUMP_IF_ZERO, HALT =
  0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10

-- The loop tests literal opcodes, since the names above would be upvalues.
local function run(code)
  local stack, top = {}, 0
  local slots = { [0] = 0, 0, 0 }
  local pc = 1
  while true do
    local op = code[pc]
    if op == 0 then -- PUSH
      top = top + 1
      stack[top] = code[pc + 1]
      pc = pc + 2
    elseif op == 1 then -- LOAD
      top = top + 1
      stack[top] = slots[code[pc + 1]]
      pc = pc + 2
    elseif op == 2 then -- STORE
      slots[code[pc + 1]] = stack[top]
      top = top - 1
      pc = pc + 2
    elseif op == 8 then -- JUMP
      pc = code[pc + 1] + 1
    elseif op == 9 then -- JUMP_IF_ZERO
      if stack[top] == 0 then pc = code[pc + 1] + 1 else pc = pc + 2 end
      top = top - 1
    elseif op == 10 then -- HALT
      return stack[top]
    else
      local right = stack[top]
      top = top - 1
      local left = stack[top]
      if op == 3 then stack[top] = left + right -- ADD
      elseif op == 4 then stack[top] = left * right -- MUL
      elseif op == 5 then stack[top] = floor(left / right) -- DIV
      elseif op == 6 then stack[top] = left % right -- MOD
      else stack[top] = left < right and 1 or 0 end -- LESS
      pc = pc + 1
    end
  end
end

local function main()
  print(run({
    LOAD, 0, PUSH, SIZE, LESS, JUMP_IF_ZERO, 60,
    LOAD, 0, PUSH, 1, ADD, STORE, 0, LOAD, 0, STORE, 1,
    PUSH, 1, LOAD, 1, LESS, JUMP_IF_ZERO, 0,
    LOAD, 2, PUSH, 1, ADD, STORE, 2,
    LOAD, 1, PUSH, 2, MOD, JUMP_IF_ZERO, 51,
    LOAD, 1, PUSH, 3, MUL, PUSH, 1, ADD, STORE, 1, JUMP, 18,
    LOAD, 1, PUSH, 2, DIV, STORE, 1, JUMP, 18,
    LOAD, 2, HALT,
  }))
end

for _ = 1, tonumber(arg[1] or 1) do main() end
