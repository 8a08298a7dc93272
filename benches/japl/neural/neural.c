#include <math.h>
#include <stdint.h>
#include <stdio.h>

enum { EPOCHS = 100, SAMPLES = 1000, FEATURES = 8, TARGETS = 2, BATCH = 20 };
enum { LAYERS = 3, WIDEST = 24 };
static const double RATE = 0.02;

typedef struct {
    double weights[WIDEST], slopes[WIDEST], bias, bias_slope;
} Neuron;

typedef struct {
    int input_count, size;
    Neuron neurons[WIDEST];
    const double *inputs;
    double outputs[WIDEST], blame[WIDEST];
} Layer;

typedef struct {
    Layer layers[LAYERS];
    double loss;
} Network;

typedef struct {
    double inputs[FEATURES], targets[TARGETS];
} Sample;

static int random_below(int limit) {
    static uint64_t seed = 1;
    seed = seed * 48271 % 2147483647;
    return (int)(seed % limit);
}

static void randomise(double *numbers, int length, double scale) {
    for (int i = 0; i < length; i++)
        numbers[i] = (random_below(2001) - 1000) / 1000.0 * scale;
}

static const double *forward(Layer *layer, const double *inputs) {
    layer->inputs = inputs;
    for (int j = 0; j < layer->size; j++) {
        const Neuron *neuron = &layer->neurons[j];
        double total = 0;
        for (int i = 0; i < layer->input_count; i++)
            total += neuron->weights[i] * inputs[i];
        total += neuron->bias;
        layer->outputs[j] = total / (1 + fabs(total));
    }
    return layer->outputs;
}

static const double *backward(Layer *layer, const double *errors) {
    for (int i = 0; i < layer->input_count; i++)
        layer->blame[i] = 0;
    for (int j = 0; j < layer->size; j++) {
        Neuron *neuron = &layer->neurons[j];
        double slack = 1 - fabs(layer->outputs[j]), delta = errors[j] * slack * slack;
        neuron->bias_slope += delta;
        for (int i = 0; i < layer->input_count; i++) {
            neuron->slopes[i] += delta * layer->inputs[i];
            layer->blame[i] += delta * neuron->weights[i];
        }
    }
    return layer->blame;
}

static void adjust(Layer *layer) {
    for (Neuron *neuron = layer->neurons; neuron < layer->neurons + layer->size; neuron++) {
        for (int i = 0; i < layer->input_count; i++) {
            neuron->weights[i] -= RATE * neuron->slopes[i];
            neuron->slopes[i] = 0;
        }
        neuron->bias -= RATE * neuron->bias_slope;
        neuron->bias_slope = 0;
    }
}

static void learn(Network *network, const Sample *sample) {
    const double *values = sample->inputs;
    for (int i = 0; i < LAYERS; i++)
        values = forward(&network->layers[i], values);
    double misses[TARGETS];
    for (int i = 0; i < TARGETS; i++) {
        misses[i] = values[i] - sample->targets[i];
        network->loss += misses[i] * misses[i];
    }
    const double *errors = misses;
    for (int i = LAYERS - 1; i >= 0; i--)
        errors = backward(&network->layers[i], errors);
}

static void train(Network *network, const Sample *samples) {
    network->loss = 0;
    for (int i = 0; i < SAMPLES; i++) {
        learn(network, &samples[i]);
        if ((i + 1) % BATCH != 0) continue;
        for (int j = 0; j < LAYERS; j++)
            adjust(&network->layers[j]);
    }
}

int main(void) {
    static Sample samples[SAMPLES];
    for (int i = 0; i < SAMPLES; i++) {
        double *x = samples[i].inputs;
        randomise(x, FEATURES, 1);
        samples[i].targets[0] = x[0] * x[1];
        samples[i].targets[1] = (x[2] + x[3] - x[4]) / 4;
    }

    static Network network;
    const int sizes[] = {FEATURES, WIDEST, 12, TARGETS};
    for (int i = 0; i < LAYERS; i++) {
        Layer *layer = &network.layers[i];
        layer->input_count = sizes[i];
        layer->size = sizes[i + 1];
        for (int j = 0; j < layer->size; j++)
            randomise(layer->neurons[j].weights, layer->input_count, 0.5);
    }
    for (int epoch = 1; epoch <= EPOCHS; epoch++) {
        train(&network, samples);
        if (epoch == 1 || epoch == EPOCHS) printf("%d %d\n", epoch, (int)(network.loss * 1000));
    }
    return 0;
}
