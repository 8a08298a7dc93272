local find, match = string.find, string.match

local SIZE = 80
local SOURCE = [[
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
]]
local KEYWORDS = {}
for word in ("fn let if else while return"):gmatch("%l+") do KEYWORDS[word] = true end
local PRECEDENCE = { ["=="] = 1, ["<"] = 1, [">"] = 1, ["+"] = 2, ["-"] = 2, ["*"] = 3, ["%"] = 3 }

local function tokenise(source)
  local tokens, i = {}, find(source, "%S")
  while i do
    local text = match(source, "^%d+", i) or match(source, "^%l+", i) or match(source, "^==", i)
      or source:sub(i, i)
    local token = { kind = text }
    if find(text, "^%d") then
      token.kind, token.value = "number", tonumber(text)
    elseif find(text, "^%l") and not KEYWORDS[text] then
      token.kind, token.value = "name", text
    end
    tokens[#tokens + 1] = token
    i = find(source, "%S", i + #text)
  end
  tokens[#tokens + 1] = { kind = "end" }
  return tokens
end

-- A scope maps names to values, and holds its parent at index 1.
local function holder(scope, name)
  repeat
    if scope[name] ~= nil then return scope end
    scope = scope[1]
  until not scope
  error("undefined variable " .. name)
end

-- A node holds the function that evaluates it. A statement gives nil unless it is returning.
local function execute(statements, scope)
  for i = 1, #statements do
    local returned = statements[i]:evaluate(scope)
    if returned ~= nil then return returned end
  end
  return nil
end

local function call(closure, arguments)
  local parameters = closure.definition.parameters
  if #arguments ~= #parameters then error("wrong number of arguments") end
  local scope = { closure.scope }
  for i = 1, #parameters do scope[parameters[i]] = arguments[i] end
  local returned = execute(closure.definition.body, scope)
  if returned == nil then return 0 end
  return returned
end

local function Literal(node) return node.value end

local function Variable(node, scope) return holder(scope, node.name)[node.name] end

local function Binary(node, scope)
  local a, b, operator = node.left:evaluate(scope), node.right:evaluate(scope), node.operator
  if operator == "+" then return a + b end
  if operator == "-" then return a - b end
  if operator == "*" then return a * b end
  if operator == "%" then return a % b end
  if operator == "<" then return a < b end
  if operator == ">" then return a > b end
  return a == b
end

local function Call(node, scope)
  local callee = node.callee:evaluate(scope)
  if type(callee) ~= "table" then error("not a function") end
  local values, arguments = {}, node.arguments
  for i = 1, #arguments do values[i] = arguments[i]:evaluate(scope) end
  return call(callee, values)
end

local function Lambda(node, scope) return { definition = node, scope = scope } end

local function Let(node, scope) scope[node.name] = node.value:evaluate(scope) end

local function Assign(node, scope)
  holder(scope, node.name)[node.name] = node.value:evaluate(scope)
end

local function If(node, scope)
  return execute(node.condition:evaluate(scope) and node.body or node.otherwise, scope)
end

local function While(node, scope)
  local condition, body = node.condition, node.body
  while condition:evaluate(scope) do
    local returned = execute(body, scope)
    if returned ~= nil then return returned end
  end
  return nil
end

local function Return(node, scope) return node.value:evaluate(scope) end

local function parse(tokens)
  local position = 1
  local expression, statement

  local function peek() return tokens[position].kind end

  local function accept(kind)
    if peek() ~= kind then return false end
    position = position + 1
    return true
  end

  local function expect(kind)
    if not accept(kind) then error(("expected %s, found %s"):format(kind, peek())) end
    return tokens[position - 1].value
  end

  local function list_of(parse_item, argument)
    local items = {}
    expect("(")
    while not accept(")") do
      if items[1] then expect(",") end
      items[#items + 1] = parse_item(argument)
    end
    return items
  end

  local function primary()
    if peek() == "number" then return { evaluate = Literal, value = expect("number") } end
    local node = { evaluate = Variable, name = expect("name") }
    while peek() == "(" do
      node = { evaluate = Call, callee = node, arguments = list_of(expression, 0) }
    end
    return node
  end

  function expression(floor)
    local left = primary()
    while (PRECEDENCE[peek()] or 0) > floor do
      local operator = peek()
      position = position + 1
      local right = expression(PRECEDENCE[operator])
      left = { evaluate = Binary, operator = operator, left = left, right = right }
    end
    return left
  end

  local function statements_until(closer)
    local statements = {}
    while not accept(closer) do statements[#statements + 1] = statement() end
    return statements
  end

  local function block()
    expect("{")
    return statements_until("}")
  end

  function statement()
    if accept("fn") then
      local name, parameters = expect("name"), list_of(expect, "name")
      local lambda = { evaluate = Lambda, parameters = parameters, body = block() }
      return { evaluate = Let, name = name, value = lambda }
    end
    if accept("while") then
      return { evaluate = While, condition = expression(0), body = block() }
    end
    if accept("if") then
      local branch = { evaluate = If, condition = expression(0), body = block() }
      branch.otherwise = accept("else") and block() or {}
      return branch
    end
    local node = { evaluate = accept("return") and Return or accept("let") and Let or Assign }
    if node.evaluate ~= Return then
      node.name = expect("name")
      expect("=")
    end
    node.value = expression(0)
    expect(";")
    return node
  end

  return statements_until("end")
end

local function main()
  local total = 0
  for i = 0, SIZE - 1 do
    local program = { parameters = { "size" }, body = parse(tokenise(SOURCE)) }
    total = total + call({ definition = program }, { 1000 + i })
  end
  print(("%d"):format(total))
end

for _ = 1, tonumber(arg[1] or 1) do main() end
