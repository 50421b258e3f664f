// The backward step through a layer of a few outputs, as in assembly/few_outputs.ts. With
// `is_opposed`, one output stands for two whose deltas are each other's negative.

enum { FEW_OUTPUTS = 5 };

// Adds to `height` rows of the gradient. Each sum runs along the lines a chunk at a time, so a
// vector holds those of several outputs.
INLINE void few_gradient_rows(size_t outputs, bool is_opposed, size_t height, const Tile *tile,
                              const Layer *layer, const char *inputs, char *gradient) {
  const size_t width = vectors_in(outputs), line = tile->line, span = tile->span;
  const char *deltas = tile->memory + layer->deltas;
  Vector sums[6][3];
  UNROLLED (i, height)
    UNROLLED (j, width) sums[i][j] = splat(0);
  for (size_t at = 0; at < span; at += CHUNK) {
    UNROLLED (j, width) {
      __m128 delta[CHUNKS];
      UNROLLED (o, CHUNKS)
        delta[o] = load_chunk(deltas + MIN(j * CHUNKS + o, outputs - 1) * line + at);
      UNROLLED (i, height) {
        sums[i][j] = madd(repeated(load_chunk(inputs + i * line + at)), joined(delta), sums[i][j]);
      }
    }
  }
  UNROLLED (i, height) {
    Real *row = (Real *)(gradient + i * layer->row_bytes);
    UNROLLED (o, outputs) row[o] += sum_of_first_chunk(at_front(sums[i][o / CHUNKS], o % CHUNKS));
    if (is_opposed) row[1] += sum_of_first_chunk(-sums[i][0]);
  }
}

INLINE void few_deltas(u32 kind, size_t outputs, bool is_opposed, const Tile *tile,
                       const Layer *layer, const char *weights) {
  const size_t line = tile->line, span = tile->span;
  const char *deltas = tile->memory + layer->deltas, *values = tile->memory + layer[-1].values;
  char *out = tile->memory + layer[-1].deltas;
  for (size_t i = layer->inputs; i > 0; i--, values += line, out += line) {
    weights += layer->row_bytes;
    Vector w[FEW_OUTPUTS];
    UNROLLED (o, outputs) w[o] = splat_at(weights + o * REAL);
    if (is_opposed) w[0] -= splat_at(weights + REAL);
    for (size_t at = 0; at < span; at += VECTOR) {
      Vector sum = w[0] * load(deltas + at);
      UNROLLED (o, outputs - 1) sum = madd(w[o + 1], load(deltas + (o + 1) * line + at), sum);
      store(out + at, sum * derivative(kind, load(values + at)));
    }
  }
}

INLINE void back_through(size_t outputs, bool is_opposed, const Tile *tile, const Layer *layer,
                         const char *weights, char *gradient) {
  // The line of ones, for the biases, comes before the inputs.
  const char *inputs = tile->memory + layer[-1].values - tile->line;
  for (size_t left = layer->inputs + 1, height; left > 0; left -= height) {
#define GRADIENT_ROWS(count) \
  few_gradient_rows(outputs, is_opposed, height = count, tile, layer, inputs, gradient)
    if (left >= 6 && outputs <= 4) GRADIENT_ROWS(6);
    else if (left == 5 && outputs <= 4) GRADIENT_ROWS(5);
    else if (left >= 3) GRADIENT_ROWS(3);
    else GRADIENT_ROWS(1);
    inputs += height * tile->line;
    gradient += height * layer->row_bytes;
  }
  WITH_ACTIVATION(tile, few_deltas, outputs, is_opposed, tile, layer, weights);
}

OUTLINE void back_through_few(const Tile *tile, const Layer *layer, bool is_last,
                              const char *weights, char *gradient) {
  if (layer->outputs == 5) back_through(5, false, tile, layer, weights, gradient);
  else if (layer->outputs == 4) back_through(4, false, tile, layer, weights, gradient);
  else if (layer->outputs == 3) back_through(3, false, tile, layer, weights, gradient);
  else if (layer->outputs == 1) back_through(1, false, tile, layer, weights, gradient);
  else if (is_last) back_through(1, true, tile, layer, weights, gradient);
  else back_through(2, false, tile, layer, weights, gradient);
}
