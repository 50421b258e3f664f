// Arithmetic on vectors of Real: 512 bits with AVX-512, else 256. Every result has the bits that
// assembly/ gives.
//
// WebAssembly's 128-bit vector is a chunk here, and all sizes are whole chunks. Work on lines
// rounds up to whole vectors, since a tile has the capacity; sums across lanes, whose order shows
// in the bits, go a chunk at a time.
#include <immintrin.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef VECTOR
// Set by testing/emulate_avx512.h.
#elif defined(__AVX512F__)
#define VECTOR 64
#define INTRINSIC(name) _mm512_##name
#else
#define VECTOR 32
#define INTRINSIC(name) _mm256_##name
#endif

#define VECTOR_OF(type) type __attribute__((vector_size(VECTOR)))

#if SINGLE
typedef float Real;
typedef VECTOR_OF(uint32_t) Bits;
#define AVX(name) INTRINSIC(name##_ps)
#define EXPORT(name) name##_f32
#else
typedef double Real;
typedef VECTOR_OF(uint64_t) Bits;
#define AVX(name) INTRINSIC(name##_pd)
#define EXPORT(name) name##_f64
#endif

typedef VECTOR_OF(Real) Vector;

enum { REAL = sizeof(Real), CHUNK = 16, CHUNKS = VECTOR / CHUNK, CACHE_LINE = 64 };

// Inlined with constant arguments, a function serves as a template, and its arrays as registers.
#define INLINE static inline __attribute__((always_inline))
#define OUTLINE static __attribute__((noinline))
#define UNROLLED(i, count) _Pragma("GCC unroll 8") for (size_t i = 0; i < (count); i++)
#define MIN(a, b) ((a) < (b) ? (a) : (b))

INLINE Vector splat(double x) { return AVX(set1)((Real)x); }
INLINE Vector splat_at(const char *at) { return AVX(set1)(*(const Real *)at); }
INLINE Vector load(const char *at) { return AVX(loadu)((const Real *)at); }
INLINE void store(char *at, Vector x) { AVX(storeu)((Real *)at, x); }

INLINE __m128 load_chunk(const char *at) { return _mm_loadu_ps((const float *)at); }
INLINE void store_chunk(char *at, __m128 x) { _mm_storeu_ps((float *)at, x); }

#if VECTOR == 64
#include "chunks_512.h"
#else
#include "chunks_256.h"
#endif

INLINE Vector at_front(Vector x, size_t chunk) { return from_chunk(chunk_of(x, chunk)); }
INLINE size_t vectors_in(size_t chunks) { return (chunks + CHUNKS - 1) / CHUNKS; }

// Vector number `i` of a row of so many chunks. The last may be a part, with zeros after it.
INLINE Vector load_part(const char *row, size_t i, size_t chunks) {
  const size_t left = chunks - i * CHUNKS;
  return left >= CHUNKS ? load(row + i * VECTOR) : load_first(row + i * VECTOR, left);
}

INLINE void store_part(char *row, size_t i, size_t chunks, Vector x) {
  const size_t left = chunks - i * CHUNKS;
  if (left >= CHUNKS) store(row + i * VECTOR, x);
  else store_first(row + i * VECTOR, left, x);
}

INLINE Vector madd(Vector a, Vector b, Vector c) { return AVX(fmadd)(a, b, c); }
INLINE Vector nmadd(Vector a, Vector b, Vector c) { return AVX(fnmadd)(a, b, c); }
INLINE Vector bit_and(Vector a, Vector b) { return AVX (and)(a, b); }
INLINE Vector bit_or(Vector a, Vector b) { return AVX(or)(a, b); }
INLINE Vector bit_xor(Vector a, Vector b) { return AVX(xor)(a, b); }

// A NaN in `x` stays.
INLINE Vector max(Vector x, Vector floor) { return AVX(max)(floor, x); }
INLINE Vector min(Vector x, Vector ceiling) { return AVX(min)(ceiling, x); }

INLINE Real sum_of_first_chunk(Vector x) {
#if SINGLE
  return (x[0] + x[2]) + (x[1] + x[3]);
#else
  return x[0] + x[1];
#endif
}

INLINE void clear(char *start, size_t bytes) {
  size_t at = 0;
  for (; at + VECTOR <= bytes; at += VECTOR) store(start + at, splat(0));
  for (; at < bytes; at += CHUNK) store_part(start + at, 0, 1, splat(0));
}

INLINE size_t part_start(size_t total, size_t part, size_t parts) { return total * part / parts; }
