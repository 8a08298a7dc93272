local concat, gmatch, sub, upper = table.concat, string.gmatch, string.sub, string.upper

local SIZE = 110000
local SYLLABLES = {}
for syllable in gmatch("ka lo mi ne su ta ri vo pe du sha gri on el ba zu", "[^ ]+") do
  SYLLABLES[#SYLLABLES + 1] = syllable
end

local seed = 1

local function random(limit)
  seed = seed * 48271 % 2147483647
  return seed % limit
end

local function random_word()
  local word = ""
  for _ = 0, random(4) do word = word .. SYLLABLES[random(#SYLLABLES) + 1] end
  return word
end

local words = {}

local function random_line()
  for i = 1, 12 do words[i] = random_word() end
  return concat(words, " ")
end

local function main()
  seed = 1
  local counts, initials = {}, {}
  for _ = 1, SIZE do
    for word in gmatch(random_line(), "[^ ]+") do
      counts[word] = (counts[word] or 0) + 1
      local initial = upper(sub(word, 1, 1))
      initials[initial] = (initials[initial] or 0) + #word
    end
  end

  local distinct, commonest, most = 0, "", 0
  for word, count in pairs(counts) do
    distinct = distinct + 1
    if count > most or count == most and word < commonest then commonest, most = word, count end
  end
  print(("%d words, and '%s' comes %d times"):format(distinct, commonest, most))

  local letters = {}
  for initial in pairs(initials) do letters[#letters + 1] = initial end
  table.sort(letters)
  for _, initial in ipairs(letters) do print(initial .. " " .. initials[initial]) end
end

for _ = 1, tonumber(arg[1] or 1) do main() end
