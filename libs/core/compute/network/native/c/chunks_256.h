// The two chunks of a 256-bit vector.

INLINE __m128 chunk_of(Vector x, size_t i) {
  return i == 0 ? _mm256_castps256_ps128((__m256)x) : _mm256_extractf128_ps((__m256)x, 1);
}

INLINE Vector from_chunk(__m128 x) { return (Vector)_mm256_zextps128_ps256(x); }
INLINE Vector repeated(__m128 x) { return (Vector)_mm256_set_m128(x, x); }
INLINE Vector joined(const __m128 x[CHUNKS]) { return (Vector)_mm256_set_m128(x[1], x[0]); }

// Less than a vector is one chunk.
INLINE Vector load_first(const char *at, size_t chunks) {
  (void)chunks;
  return from_chunk(load_chunk(at));
}
INLINE void store_first(char *at, size_t chunks, Vector x) {
  (void)chunks;
  store_chunk(at, chunk_of(x, 0));
}
