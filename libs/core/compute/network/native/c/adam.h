// The step of assembly/adam.ts and ramps.ts.

typedef struct {
  char *weights, *means, *squares, *gradients;
  size_t gradient_bytes, gradients_end;
  Vector scale, minus_rate, epsilon, fresh1, fresh2, l2, kept;
} Step;

#define TINY 1e-18

INLINE Vector flushed(Vector x) {
  return AVX(andnot)((Vector)(AVX(andnot)(splat(-0.0), x) < splat(TINY)), x);
}

INLINE Vector summed_gradient(size_t chunks, const Step *s, size_t at) {
  Vector sum = load_part(s->gradients + at, 0, chunks);
  for (size_t other = s->gradient_bytes; other < s->gradients_end; other += s->gradient_bytes) {
    sum += load_part(s->gradients + other + at, 0, chunks);
  }
  return madd(sum, s->scale, s->l2 * load_part(s->weights + at, 0, chunks));
}

INLINE void update(size_t chunks, const Step *s, size_t at, Vector g) {
  Vector mean = load_part(s->means + at, 0, chunks), square = load_part(s->squares + at, 0, chunks);
  mean = flushed(madd(g - mean, s->fresh1, mean));
  square = madd(madd(g, g, splat(TINY * TINY)) - square, s->fresh2, square);
  store_part(s->means + at, 0, chunks, mean);
  store_part(s->squares + at, 0, chunks, square);
  const Vector decayed = load_part(s->weights + at, 0, chunks) * s->kept;
  const Vector direction = mean / (AVX(sqrt)(square) + s->epsilon);
  store_part(s->weights + at, 0, chunks, flushed(madd(direction, s->minus_rate, decayed)));
}

// One column of a feature's knots: into ramps, a step, and back.
INLINE void update_knots(size_t chunks, const Step *s, size_t top, size_t rows, size_t row_bytes,
                         const char *means) {
  Vector total = splat(0), above = total, centre = total;
  for (size_t k = 0, at = top; k < rows; k++, at += row_bytes) {
    const Vector g = summed_gradient(chunks, s, at);
    store_part(s->gradients + at, 0, chunks, g);
    total += g;
  }
  for (size_t k = rows - 1, at = top + k * row_bytes; k > 0; k--, at -= row_bytes) {
    char *weight = s->weights + at;
    above += load_part(s->gradients + at, 0, chunks);
    store_part(weight, 0, chunks,
               load_part(weight, 0, chunks) - load_part(weight - row_bytes, 0, chunks));
    update(chunks, s, at, above - splat_at(means + k * REAL) * total);
  }
  store_part(s->weights + top, 0, chunks, splat(0));
  update(chunks, s, top, splat(0));
  for (size_t k = 1; k < rows; k++) {
    centre = madd(splat_at(means + k * REAL),
                  load_part(s->weights + top + k * row_bytes, 0, chunks), centre);
  }
  Vector level = splat(0) - centre;
  for (size_t k = 0, at = top; k < rows; k++, at += row_bytes) {
    store_part(s->weights + at, 0, chunks, level += load_part(s->weights + at, 0, chunks));
  }
}

OUTLINE void update_rows(Step s, size_t start, size_t rows, size_t row_bytes,
                         const char *ramp_means, bool clears) {
  const size_t end = start + (ramp_means ? 1 : rows) * row_bytes;
  size_t at = start;
  for (; at + VECTOR <= end; at += VECTOR) {
    if (ramp_means) update_knots(CHUNKS, &s, at, rows, row_bytes, ramp_means);
    else update(CHUNKS, &s, at, summed_gradient(CHUNKS, &s, at));
  }
  for (; at < end; at += CHUNK) {
    if (ramp_means) update_knots(1, &s, at, rows, row_bytes, ramp_means);
    else update(1, &s, at, summed_gradient(1, &s, at));
  }
  for (size_t part = 0; clears && part < s.gradients_end; part += s.gradient_bytes) {
    clear(s.gradients + part + start, rows * row_bytes);
  }
}

void EXPORT(adam_step)(char *memory, u32 part, u32 parts, u32 address, u32 clears, double scale,
                       double rate, double epsilon, double beta1, double beta2, double l2,
                       double decay) {
  const Adam *adam = (const Adam *)(memory + address);
  Step step = {memory + adam->weights,
               memory + adam->means,
               memory + adam->squares,
               memory + adam->gradients,
               adam->gradient_bytes,
               (size_t)adam->gradient_count * adam->gradient_bytes,
               splat(scale),
               splat(-rate),
               splat(epsilon),
               splat(1 - beta1),
               splat(1 - beta2),
               splat(0),
               splat(1)};
  const size_t end = part_start(adam->segment_count, part + 1, parts);
  for (size_t i = part_start(adam->segment_count, part, parts); i < end; i++) {
    const Segment *segment = (const Segment *)(memory + adam->segments) + i;
    const char *ramp_means = segment->ramp_means ? memory + segment->ramp_means : NULL;
    const size_t row_bytes = segment->row_bytes;
    char *marks = memory + segment->marks;
    step.l2 = splat(segment->is_bias ? 0 : l2);
    step.kept = splat(segment->is_bias ? 1 : 1 - decay);
    if (!segment->marks)
      update_rows(step, segment->start, segment->rows, row_bytes, ramp_means, clears);
    for (size_t row = 0; segment->marks && row < segment->rows; row++) {
      if (!marks[row]) continue;
      marks[row] = 0;
      update_rows(step, segment->start + row * row_bytes, 1, row_bytes, NULL, true);
    }
  }
}
