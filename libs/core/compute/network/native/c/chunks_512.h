// The four chunks of a 512-bit vector.

INLINE __m128 chunk_of(Vector x, size_t i) {
  if (i == 0) return _mm512_castps512_ps128((__m512)x);
  if (i == 1) return _mm512_extractf32x4_ps((__m512)x, 1);
  return i == 2 ? _mm512_extractf32x4_ps((__m512)x, 2) : _mm512_extractf32x4_ps((__m512)x, 3);
}

INLINE Vector from_chunk(__m128 x) { return (Vector)_mm512_zextps128_ps512(x); }
INLINE Vector repeated(__m128 x) { return (Vector)_mm512_broadcast_f32x4(x); }

INLINE Vector joined(const __m128 x[CHUNKS]) {
  const __m512 low = _mm512_castps256_ps512(_mm256_set_m128(x[1], x[0]));
  return (Vector)_mm512_insertf32x8(low, _mm256_set_m128(x[3], x[2]), 1);
}

// A masked store would be shorter, but a load that soon follows one has to wait for it.
INLINE Vector load_first(const char *at, size_t chunks) {
  if (chunks == 1) return from_chunk(load_chunk(at));
  const __m512 low = _mm512_zextps256_ps512(_mm256_loadu_ps((const float *)at));
  return (Vector)(chunks == 2 ? low : _mm512_insertf32x4(low, load_chunk(at + 2 * CHUNK), 2));
}

INLINE void store_first(char *at, size_t chunks, Vector x) {
  if (chunks == 1) store_chunk(at, chunk_of(x, 0));
  else _mm256_storeu_ps((float *)at, _mm512_castps512_ps256((__m512)x));
  if (chunks == 3) store_chunk(at + 2 * CHUNK, chunk_of(x, 2));
}
