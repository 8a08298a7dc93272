local byte, find, format, gsub = string.byte, string.find, string.format, string.gsub
local sub, concat = string.sub, table.concat

local SIZE = 1500
local KEYS = { "id", "name", "tags", "price", "active", "owner", "items", "note", "size", "parent" }
local WORDS = { "alpha", "beta", "gamma ray", 'say "hi"', "C:\\temp", "two\nlines", "x", "omega" }
local ESCAPES = { ['"'] = '\\"', ["\\"] = "\\\\", ["\n"] = "\\n" }
local UNESCAPES = { ['"'] = '"', ["\\"] = "\\", n = "\n" }
local SPACE, QUOTE, COMMA, COLON, T, F, N = byte(' ",:tfn', 1, -1)
local OPEN_ARRAY, CLOSE_ARRAY, OPEN_OBJECT, CLOSE_OBJECT = byte("[]{}", 1, -1)

-- Tables have no order, so an object lists its keys and keeps its values in `members`.
local NULL = {}
local CONSTANTS = { NULL, true, false }

local seed = 1

local function random(limit)
  seed = seed * 48271 % 2147483647
  return seed % limit
end

local function generate(depth)
  local kind = random(6)
  if depth > 0 and (depth > 2 or kind < 3) then kind = 6 + random(2) end
  if kind == 0 then return CONSTANTS[random(3) + 1] end
  if kind <= 2 then return random(200000) - 50000 end
  if kind == 3 then return random(100000) / 8 + 0.0625 end
  if kind <= 5 then return WORDS[random(#WORDS) + 1] .. " " .. WORDS[random(#WORDS) + 1] end
  local count = 1 + random(6)
  if kind == 6 then
    local items = {}
    for i = 1, count do items[i] = generate(depth - 1) end
    return items
  end
  local members, first = {}, random(#KEYS)
  local object = { members = members }
  for i = 1, count do
    local key = KEYS[(first + i - 1) % #KEYS + 1]
    object[i], members[key] = key, generate(depth - 1)
  end
  return object
end

local function quote(text) return '"' .. gsub(text, '["\\\n]', ESCAPES) .. '"' end

local function serialise(value)
  if value == NULL then return "null" end
  local kind = type(value)
  if kind == "string" then return quote(value) end
  if kind == "number" then return format("%.14g", value) end
  if kind == "boolean" then return tostring(value) end
  local parts, members = {}, value.members
  if not members then
    for i = 1, #value do parts[i] = serialise(value[i]) end
    return "[" .. concat(parts, ", ") .. "]"
  end
  for i = 1, #value do parts[i] = quote(value[i]) .. ": " .. serialise(members[value[i]]) end
  return "{" .. concat(parts, ", ") .. "}"
end

local text, position

local function fail(message) error({ message = message, position = position - 1 }) end

local function peek() return byte(text, position) or fail("unexpected end") end

local function accept(wanted)
  local c = peek()
  while c == SPACE do
    position = position + 1
    c = peek()
  end
  if c ~= wanted then return false end
  position = position + 1
  return true
end

local function expect(c)
  if not accept(c) then fail("expected " .. string.char(c)) end
end

local function parse_keyword(word, value)
  if sub(text, position, position + #word - 1) ~= word then fail("bad word") end
  position = position + #word
  return value
end

local function parse_number()
  local start, c = position, peek()
  while c >= 48 and c <= 57 or c == 45 or c == 46 do
    position = position + 1
    c = peek()
  end
  return tonumber(sub(text, start, position - 1)) or fail("expected a value")
end

local function parse_string()
  expect(QUOTE)
  local result = ""
  while true do
    local start = position
    position = find(text, '["\\]', start) or #text + 1
    result = result .. sub(text, start, position - 1)
    local c = peek()
    position = position + 1
    if c == QUOTE then return result end
    result = result .. UNESCAPES[string.char(peek())]
    position = position + 1
  end
end

local function parse_value()
  if accept(OPEN_OBJECT) then
    local members, count = {}, 0
    local object = { members = members }
    while not accept(CLOSE_OBJECT) do
      if count > 0 then expect(COMMA) end
      local key = parse_string()
      expect(COLON)
      count = count + 1
      object[count], members[key] = key, parse_value()
    end
    return object
  end
  local c = peek()
  if c == OPEN_ARRAY then
    position = position + 1
    local items, count = {}, 0
    while not accept(CLOSE_ARRAY) do
      if count > 0 then expect(COMMA) end
      count = count + 1
      items[count] = parse_value()
    end
    return items
  end
  if c == QUOTE then return parse_string() end
  if c == T then return parse_keyword("true", true) end
  if c == F then return parse_keyword("false", false) end
  if c == N then return parse_keyword("null", NULL) end
  return parse_number()
end

local function total(value)
  local kind = type(value)
  if kind == "string" then return #value end
  if kind == "number" then return value end
  if kind == "boolean" then return 0 end
  local result = 0
  for _, item in pairs(value.members or value) do result = result + total(item) end
  return result
end

local function main()
  seed = 1
  local characters, intact, checksum, error_positions = 0, 0, 0, 0
  for i = 0, SIZE - 1 do
    text, position = serialise(generate(5)), 1
    if i % 10 == 0 then text = sub(text, 1, random(#text)) end
    characters = characters + #text
    local parsed, result = pcall(parse_value)
    if parsed then
      checksum = checksum + total(result)
      if serialise(result) == text then intact = intact + 1 end
    else
      error_positions = error_positions + result.position
    end
  end
  print(format("%d %d %d %d", characters, intact, math.floor(checksum + 0.5), error_positions))
end

for _ = 1, tonumber(arg[1] or 1) do main() end
