local gmatch, lower, sub, upper = string.gmatch, string.lower, string.sub, string.upper
local concat, sort = table.concat, table.sort

local DOCUMENTS = 1500
local QUERIES = 6000
local SYLLABLES = {}
for syllable in gmatch("ka lo mi ne su ta ri vo pe du sha gri on el ba zu", "[^ ]+") do
  SYLLABLES[#SYLLABLES + 1] = syllable
end
local FILLERS = { "the", "of", "and", "a", "in" }
local STOP_WORDS = { the = true, of = true, ["and"] = true, a = true, ["in"] = true }
local ENDINGS = { "", "", "", "s", "ed", "ing" }
local SUFFIXES = { "ing", "ed", "s" }

local seed = 1

local function random(limit)
  seed = seed * 48271 % 2147483647
  return seed % limit
end

local function choice(items) return items[random(#items) + 1] end

local vocabulary = {}

local function random_word()
  return vocabulary[random(1 + random(1 + random(#vocabulary))) + 1] .. choice(ENDINGS)
end

local function random_document()
  local sentences = {}
  for i = 1, 5 + random(15) do
    local first = random_word()
    local words = { upper(sub(first, 1, 1)) .. sub(first, 2) }
    for j = 2, 5 + random(10) do words[j] = random(4) == 0 and choice(FILLERS) or random_word() end
    sentences[i] = concat(words, " ") .. "."
  end
  return concat(sentences, " ")
end

local function stem(word)
  for i = 1, #SUFFIXES do
    local suffix = SUFFIXES[i]
    if sub(word, -#suffix) == suffix then return sub(word, 1, -#suffix - 1) end
  end
  return word
end

local function terms(text)
  local found = {}
  for word in gmatch(lower(text), "[a-z]+") do
    if not STOP_WORDS[word] then found[#found + 1] = stem(word) end
  end
  return found
end

-- A term's posting lists its documents, and `positions` maps each to the term's places in it.
local index, lengths, distinct

local function add(text)
  local document, found = #lengths + 1, terms(text)
  for position = 1, #found do
    local posting = index[found[position]]
    if not posting then
      posting = { positions = {} }
      index[found[position]], distinct = posting, distinct + 1
    end
    local positions = posting.positions[document]
    if positions then
      positions[#positions + 1] = position
    else
      posting[#posting + 1], posting.positions[document] = document, { position }
    end
  end
  lengths[document] = #found
end

local function with_all(postings)
  local result = postings[1]
  for i = 2, #postings do
    local positions, kept = postings[i].positions, {}
    for j = 1, #result do
      if positions[result[j]] then kept[#kept + 1] = result[j] end
    end
    result = kept
  end
  return result
end

local function contains(items, wanted)
  for i = 1, #items do
    if items[i] == wanted then return true end
  end
  return false
end

local function with_phrase(postings)
  local result = {}
  for _, document in ipairs(with_all(postings)) do
    for _, start in ipairs(postings[1].positions[document]) do
      local i = 2
      while postings[i] and contains(postings[i].positions[document], start + i - 1) do
        i = i + 1
      end
      if i > #postings then
        result[#result + 1] = document
        break
      end
    end
  end
  return result
end

local function ranked(postings, limit)
  local scores, best = {}, {}
  for _, posting in ipairs(postings) do
    local rarity, positions = math.log(#lengths / #posting), posting.positions
    for i = 1, #posting do
      local document = posting[i]
      local score = scores[document]
      if not score then score, best[#best + 1] = 0, document end
      scores[document] = score + #positions[document] / lengths[document] * rarity
    end
  end
  sort(best, function(a, b)
    local left, right = scores[a], scores[b]
    return left > right or left == right and a < b
  end)
  local top = {}
  for i = 1, limit do top[i] = best[i] end
  return top
end

-- Gives nil if a term is unknown.
local function search(query)
  local postings = {}
  for i, term in ipairs(terms(query)) do
    if not index[term] then return nil end
    postings[i] = index[term]
  end
  local mark = sub(query, 1, 1)
  if mark == "+" then return with_all(postings) end
  if mark == '"' then return with_phrase(postings) end
  return ranked(postings, 10)
end

local function main()
  seed = 1
  for i = 1, 4000 do
    local word = ""
    for _ = 1, 2 + random(3) do word = word .. choice(SYLLABLES) end
    vocabulary[i] = word
  end
  index, lengths, distinct = {}, {}, 0
  for _ = 1, DOCUMENTS do add(random_document()) end

  local words, hits, unknown, checksum = 0, 0, 0, 0
  for i = 0, QUERIES - 1 do
    local query = random_word() .. " " .. random_word()
    if i % 50 == 0 then query = query .. " xyzzy" end
    if i % 3 == 0 then query = "+" .. query elseif i % 3 == 1 then query = '"' .. query .. '"' end
    local found = search(query)
    if found then
      hits = hits + #found
      for j = 1, #found do checksum = (checksum * 31 + found[j] - 1) % 1000000007 end
    else
      unknown = unknown + 1
    end
  end
  for i = 1, #lengths do words = words + lengths[i] end
  print(("%d %d %d %d %d"):format(distinct, words, hits, unknown, checksum))
end

for _ = 1, tonumber(arg[1] or 1) do main() end
