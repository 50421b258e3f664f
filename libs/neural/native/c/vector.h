// Arithmetic on 256-bit vectors of Real. Every result has the bits that assembly/ gives.
//
// WebAssembly's vector is a half here, and all sizes are whole halves. Work on lines rounds up to
// whole vectors, since a tile has the capacity; sums across lanes, whose order shows in the bits,
// go a half at a time.
#include <immintrin.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#if SINGLE
typedef float Real;
typedef uint32_t Bits __attribute__((vector_size(32)));
#define AVX(name) _mm256_##name##_ps
#define EXPORT(name) name##_f32
#else
typedef double Real;
typedef uint64_t Bits __attribute__((vector_size(32)));
#define AVX(name) _mm256_##name##_pd
#define EXPORT(name) name##_f64
#endif

typedef Real Vector __attribute__((vector_size(32)));

enum { REAL = sizeof(Real), HALF = 16, VECTOR = 32, CACHE_LINE = 64 };

// Inlined with constant arguments, a function serves as a template, and its arrays as registers.
#define INLINE static inline __attribute__((always_inline))
#define OUTLINE static __attribute__((noinline))
#define UNROLLED(i, count) _Pragma("GCC unroll 8") for (size_t i = 0; i < (count); i++)
#define MIN(a, b) ((a) < (b) ? (a) : (b))

INLINE Vector splat(double x) { return AVX(set1)((Real)x); }
INLINE Vector splat_at(const char *at) { return AVX(set1)(*(const Real *)at); }
INLINE Vector load(const char *at) { return AVX(loadu)((const Real *)at); }
INLINE void store(char *at, Vector x) { AVX(storeu)((Real *)at, x); }

INLINE Vector load_halves(const char *low, const char *high) {
  return (Vector)_mm256_loadu2_m128((const float *)high, (const float *)low);
}

INLINE Vector high_half(Vector x) { return AVX(permute2f128)(x, x, 1); }

// Vector number `i` of a row of `halves` halves. The last may be a half.
INLINE Vector load_part(const char *row, size_t i, size_t halves) {
  if (2 * i + 1 < halves) return load(row + i * VECTOR);
  return (Vector)_mm256_zextps128_ps256(_mm_loadu_ps((const float *)(row + i * VECTOR)));
}

INLINE void store_part(char *row, size_t i, size_t halves, Vector x) {
  if (2 * i + 1 < halves) store(row + i * VECTOR, x);
  else _mm_storeu_ps((float *)(row + i * VECTOR), _mm256_castps256_ps128((__m256)x));
}

INLINE Vector madd(Vector a, Vector b, Vector c) { return AVX(fmadd)(a, b, c); }
INLINE Vector nmadd(Vector a, Vector b, Vector c) { return AVX(fnmadd)(a, b, c); }
INLINE Vector bit_and(Vector a, Vector b) { return AVX (and)(a, b); }
INLINE Vector bit_or(Vector a, Vector b) { return AVX(or)(a, b); }
INLINE Vector bit_xor(Vector a, Vector b) { return AVX(xor)(a, b); }

// A NaN in `x` stays.
INLINE Vector max(Vector x, Vector floor) { return AVX(max)(floor, x); }
INLINE Vector min(Vector x, Vector ceiling) { return AVX(min)(ceiling, x); }

INLINE Real sum_of_low_half(Vector x) {
#if SINGLE
  return (x[0] + x[2]) + (x[1] + x[3]);
#else
  return x[0] + x[1];
#endif
}

INLINE void clear(char *start, size_t bytes) {
  for (size_t at = 0; at < bytes; at += HALF) store_part(start + at, 0, 1, splat(0));
}

INLINE size_t part_start(size_t total, size_t part, size_t parts) { return total * part / parts; }
