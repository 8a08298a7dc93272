local byte, sub = string.byte, string.sub

local FILES = 1000
local SECTION = [[
# Limits for the public gateway, reviewed every quarter.
server gateway_main {
    listen = ["north.internal", "south.internal"];
    timeout_seconds = 12.5;   # slow clients are dropped
    banner = "Welcome to the \"main\" gateway";
    when (open_connections >= 4096 && region != "test") {
        retry_delay = base_delay * 1.75 + 20;
    }
}
]]

local ZERO, NINE, LOWER_A, LOWER_Z, UPPER_A, UPPER_Z, UNDERSCORE = byte("09azAZ_", 1, -1)
local SPACE, TAB, NEWLINE, HASH, DOT, QUOTE, BACKSLASH = byte(' \t\n#."\\', 1, -1)
local EQUALS, BANG, LESS, GREATER, AMPERSAND = byte("=!<>&", 1, -1)

local function is_digit(c) return c and ZERO <= c and c <= NINE end

local function is_letter(c)
  return c and (LOWER_A <= c and c <= LOWER_Z or UPPER_A <= c and c <= UPPER_Z or c == UNDERSCORE)
end

local Scanner = {}
Scanner.__index = Scanner

function Scanner.new(text) return setmetatable({ text = text, position = 1, line = 1 }, Scanner) end

function Scanner:peek() return (byte(self.text, self.position)) end

function Scanner:advance()
  local c = self:peek()
  self.position = self.position + 1
  if c == NEWLINE then self.line = self.line + 1 end
  return c
end

function Scanner:skip_blanks()
  while true do
    local c = self:peek()
    if c == HASH then
      while self:peek() and self:peek() ~= NEWLINE do self:advance() end
    elseif c == SPACE or c == TAB or c == NEWLINE then
      self:advance()
    else
      return
    end
  end
end

function Scanner:scan_number()
  while is_digit(self:peek()) do self:advance() end
  if self:peek() == DOT then
    self:advance()
    while is_digit(self:peek()) do self:advance() end
  end
  return "number"
end

function Scanner:scan_string()
  while self:peek() ~= QUOTE do
    if not self:peek() then return "error" end
    if self:advance() == BACKSLASH then self:advance() end
  end
  self:advance()
  return "string"
end

function Scanner:scan_kind()
  local c = self:advance()
  if is_letter(c) then
    while is_letter(self:peek()) or is_digit(self:peek()) do self:advance() end
    return "name"
  end
  if is_digit(c) then return self:scan_number() end
  if c == QUOTE then return self:scan_string() end
  if c == EQUALS or c == BANG or c == LESS or c == GREATER then
    if self:peek() == EQUALS then self:advance() end
  elseif c == AMPERSAND and self:peek() == AMPERSAND then
    self:advance()
  end
  return "symbol"
end

function Scanner:next_token()
  self:skip_blanks()
  if not self:peek() then return nil end
  local start = self.position
  local kind = self:scan_kind()
  return { kind = kind, text = sub(self.text, start, self.position - 1), line = self.line }
end

local function main()
  local counts, checksum = { name = 0, number = 0, string = 0, symbol = 0, error = 0 }, 0
  for file = 0, FILES - 1 do
    local scanner = Scanner.new(SECTION:rep(20 + file % 40) .. "revision = " .. file)
    for token in Scanner.next_token, scanner do
      counts[token.kind] = counts[token.kind] + 1
      checksum = checksum + #token.text + token.line
    end
  end
  local summary = "%d %d %d %d %d"
  print(summary:format(counts.name, counts.number, counts.string, counts.symbol, checksum))
end

for _ = 1, tonumber(arg[1] or 1) do main() end
