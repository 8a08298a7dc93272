local abs, floor = math.abs, math.floor

local EPOCHS = 100
local FEATURES, BATCH, RATE = 8, 20, 0.02

local seed = 1

local function random(limit)
  seed = seed * 48271 % 2147483647
  return seed % limit
end

local function random_list(length, scale)
  local numbers = {}
  for i = 1, length do numbers[i] = (random(2001) - 1000) / 1000 * scale end
  return numbers
end

local function zeros(length)
  local numbers = {}
  for i = 1, length do numbers[i] = 0 end
  return numbers
end

local Neuron = {}
Neuron.__index = Neuron

function Neuron.new(input_count)
  local weights, slopes = random_list(input_count, 0.5), zeros(input_count)
  return setmetatable({ weights = weights, slopes = slopes, bias = 0, bias_slope = 0 }, Neuron)
end

function Neuron:activate(inputs)
  local weights, total = self.weights, 0
  for i = 1, #inputs do total = total + weights[i] * inputs[i] end
  total = total + self.bias
  return total / (1 + abs(total))
end

function Neuron:adjust()
  local weights, slopes = self.weights, self.slopes
  for i = 1, #weights do weights[i], slopes[i] = weights[i] - RATE * slopes[i], 0 end
  self.bias, self.bias_slope = self.bias - RATE * self.bias_slope, 0
end

local Layer = {}
Layer.__index = Layer

function Layer.new(input_count, size)
  local layer = { neurons = {}, inputs = {}, outputs = zeros(size), blame = zeros(input_count) }
  for j = 1, size do layer.neurons[j] = Neuron.new(input_count) end
  return setmetatable(layer, Layer)
end

function Layer:forward(inputs)
  local neurons, outputs = self.neurons, self.outputs
  self.inputs = inputs
  for j = 1, #neurons do outputs[j] = neurons[j]:activate(inputs) end
  return outputs
end

function Layer:backward(errors)
  local neurons, inputs, blame = self.neurons, self.inputs, self.blame
  for i = 1, #blame do blame[i] = 0 end
  for j = 1, #neurons do
    local neuron, slack = neurons[j], 1 - abs(self.outputs[j])
    local weights, slopes, delta = neuron.weights, neuron.slopes, errors[j] * slack * slack
    neuron.bias_slope = neuron.bias_slope + delta
    for i = 1, #inputs do
      slopes[i] = slopes[i] + delta * inputs[i]
      blame[i] = blame[i] + delta * weights[i]
    end
  end
  return blame
end

local Network = {}
Network.__index = Network

function Network.new(sizes)
  local layers = {}
  for i = 2, #sizes do layers[i - 1] = Layer.new(sizes[i - 1], sizes[i]) end
  return setmetatable({ layers = layers, loss = 0 }, Network)
end

function Network:learn(inputs, targets)
  local layers, values, errors = self.layers, inputs, {}
  for i = 1, #layers do values = layers[i]:forward(values) end
  for i = 1, #targets do
    errors[i] = values[i] - targets[i]
    self.loss = self.loss + errors[i] * errors[i]
  end
  for i = #layers, 1, -1 do errors = layers[i]:backward(errors) end
end

function Network:train(samples)
  self.loss = 0
  for i, sample in ipairs(samples) do
    self:learn(sample.inputs, sample.targets)
    if i % BATCH == 0 then
      for _, layer in ipairs(self.layers) do
        for _, neuron in ipairs(layer.neurons) do neuron:adjust() end
      end
    end
  end
end

local function main()
  seed = 1
  local samples = {}
  for i = 1, 1000 do
    local x = random_list(FEATURES, 1)
    samples[i] = { inputs = x, targets = { x[1] * x[2], (x[3] + x[4] - x[5]) / 4 } }
  end

  local network = Network.new({ FEATURES, 24, 12, 2 })
  for epoch = 1, EPOCHS do
    network:train(samples)
    if epoch == 1 or epoch == EPOCHS then print(epoch .. " " .. floor(network.loss * 1000)) end
  end
end

for _ = 1, tonumber(arg[1] or 1) do main() end
