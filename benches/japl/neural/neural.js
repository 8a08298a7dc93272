"use strict";

const EPOCHS = 100;
const FEATURES = 8;
const BATCH = 20;
const RATE = 0.02;

let seed = 1;

function random(limit) {
  seed = ((seed * 48271) % 2147483647) | 0;
  return seed % limit;
}

function randomList(length, scale) {
  return Float64Array.from({ length }, () => ((random(2001) - 1000) / 1000) * scale);
}

class Neuron {
  constructor(inputCount) {
    this.weights = randomList(inputCount, 0.5);
    this.slopes = new Float64Array(inputCount);
    this.bias = 0;
    this.biasSlope = 0;
  }

  activate(inputs) {
    const weights = this.weights;
    let total = 0;
    for (let i = 0; i < inputs.length; i++) total += weights[i] * inputs[i];
    total += this.bias;
    return total / (1 + Math.abs(total));
  }

  adjust() {
    const { weights, slopes } = this;
    for (let i = 0; i < weights.length; i++) {
      weights[i] -= RATE * slopes[i];
      slopes[i] = 0;
    }
    this.bias -= RATE * this.biasSlope;
    this.biasSlope = 0;
  }
}

class Layer {
  constructor(inputCount, size) {
    this.neurons = Array.from({ length: size }, () => new Neuron(inputCount));
    this.inputs = null;
    this.outputs = new Float64Array(size);
    this.blame = new Float64Array(inputCount);
  }

  forward(inputs) {
    const { neurons, outputs } = this;
    this.inputs = inputs;
    for (let j = 0; j < neurons.length; j++) outputs[j] = neurons[j].activate(inputs);
    return outputs;
  }

  backward(errors) {
    const { neurons, inputs, outputs, blame } = this;
    blame.fill(0);
    for (let j = 0; j < neurons.length; j++) {
      const { weights, slopes } = neurons[j];
      const slack = 1 - Math.abs(outputs[j]);
      const delta = errors[j] * slack * slack;
      neurons[j].biasSlope += delta;
      for (let i = 0; i < inputs.length; i++) {
        slopes[i] += delta * inputs[i];
        blame[i] += delta * weights[i];
      }
    }
    return blame;
  }
}

class Network {
  constructor(sizes) {
    this.layers = sizes.slice(1).map((size, i) => new Layer(sizes[i], size));
    this.loss = 0;
  }

  learn(inputs, targets) {
    let values = inputs;
    for (const layer of this.layers) values = layer.forward(values);
    let errors = new Float64Array(targets.length);
    for (let i = 0; i < targets.length; i++) {
      errors[i] = values[i] - targets[i];
      this.loss += errors[i] * errors[i];
    }
    for (let i = this.layers.length - 1; i >= 0; i--) errors = this.layers[i].backward(errors);
  }

  train(samples) {
    this.loss = 0;
    for (let i = 0; i < samples.length; i++) {
      this.learn(samples[i].inputs, samples[i].targets);
      if ((i + 1) % BATCH !== 0) continue;
      for (const layer of this.layers) {
        for (const neuron of layer.neurons) neuron.adjust();
      }
    }
  }
}

function main() {
  seed = 1;
  const samples = Array.from({ length: 1000 }, () => {
    const x = randomList(FEATURES, 1);
    return { inputs: x, targets: [x[0] * x[1], (x[2] + x[3] - x[4]) / 4] };
  });

  const network = new Network([FEATURES, 24, 12, 2]);
  for (let epoch = 1; epoch <= EPOCHS; epoch++) {
    network.train(samples);
    if (epoch === 1 || epoch === EPOCHS) console.log(`${epoch} ${Math.floor(network.loss * 1000)}`);
  }
}

for (let left = Number(process.argv[2] ?? 1); left > 0; left--) main();
