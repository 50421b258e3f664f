// The AVX-512 intrinsics that c/ uses, each as two AVX2 halves. With `gcc -include`, it lets the
// tests run the 512-bit source on a processor without AVX-512.
#include <immintrin.h>

#define VECTOR 64
#define INTRINSIC(name) emulated_##name

typedef union {
  __m512 ps;
  __m512d pd;
  __m256 half_ps[2];
  __m256d half_pd[2];
  __m128 chunk[4];
} Wide;

#define HALF(t, x) ((Wide){.t = x}.half_##t[i])
#define EMULATE(name, t, Type, parameters, ...)                                        \
  static __attribute__((noinline, unused)) Type emulated_##name##_##t parameters {     \
    Wide result;                                                                       \
    for (int i = 0; i < 2; i++) result.half_##t[i] = _mm256_##name##_##t(__VA_ARGS__); \
    return result.t;                                                                   \
  }
#define BINARY(name, t, Type) EMULATE(name, t, Type, (Type a, Type b), HALF(t, a), HALF(t, b))
#define TERNARY(name, t, Type) \
  EMULATE(name, t, Type, (Type a, Type b, Type c), HALF(t, a), HALF(t, b), HALF(t, c))

#define EMULATE_ALL(t, Type, Number)                                                             \
  EMULATE(set1, t, Type, (Number x), x)                                                          \
  EMULATE(loadu, t, Type, (const Number *at), at + i * 32 / sizeof(Number))                      \
  EMULATE(sqrt, t, Type, (Type a), HALF(t, a))                                                   \
  BINARY(and, t, Type) BINARY(andnot, t, Type) BINARY(or, t, Type) BINARY(xor, t, Type)          \
  BINARY(min, t, Type) BINARY(max, t, Type) BINARY(unpacklo, t, Type) BINARY(unpackhi, t, Type)  \
  TERNARY(fmadd, t, Type) TERNARY(fnmadd, t, Type)                                               \
  static __attribute__((noinline, unused)) void emulated_storeu_##t(Number *at, Type x) {        \
    for (int i = 0; i < 2; i++) _mm256_storeu_##t(at + i * 32 / sizeof(Number), HALF(t, x));     \
  }

EMULATE_ALL(ps, __m512, float)
EMULATE_ALL(pd, __m512d, double)

// These take a constant, so they stay macros.
#define EDITED(x, ...)     \
  ({                       \
    Wide wide = {.ps = x}; \
    __VA_ARGS__;           \
    wide.ps;               \
  })
#define emulated_shuffle_ps(a, b, order)                  \
  EDITED(a, for (int i = 0; i < 2; i++) wide.half_ps[i] = \
                _mm256_shuffle_ps(HALF(ps, a), HALF(ps, b), order))

#undef _mm512_extractf32x4_ps
#undef _mm512_insertf32x4
#undef _mm512_insertf32x8
#define _mm512_extractf32x4_ps(x, at) ((Wide){.ps = x}.chunk[at])
#define _mm512_insertf32x4(x, part, at) EDITED(x, wide.chunk[at] = part)
#define _mm512_insertf32x8(x, part, at) EDITED(x, wide.half_ps[at] = part)
#define _mm512_broadcast_f32x4(x) ((Wide){.chunk = {x, x, x, x}}.ps)
#define _mm512_castps512_ps128(x) _mm512_extractf32x4_ps(x, 0)
#define _mm512_castps512_ps256(x) ((Wide){.ps = x}.half_ps[0])
#define _mm512_zextps128_ps512(x) ((Wide){.chunk = {x}}.ps)
#define _mm512_zextps256_ps512(x) ((Wide){.half_ps = {x}}.ps)
#define _mm512_castps256_ps512 _mm512_zextps256_ps512
