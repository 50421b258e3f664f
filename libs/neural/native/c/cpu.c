#include <cpuid.h>

// Whether the processor has AVX2 and FMA, and the system saves their registers.
__attribute__((target("no-avx"))) unsigned is_supported(void) {
  const unsigned needed = bit_AVX | bit_FMA | bit_OSXSAVE, xmm_and_ymm = 6;
  unsigned a, b, c, d;
  if (!__get_cpuid(1, &a, &b, &c, &d) || (c & needed) != needed) return 0;
  __asm__ volatile("xgetbv" : "=a"(a), "=d"(d) : "c"(0));
  if ((a & xmm_and_ymm) != xmm_and_ymm) return 0;
  return __get_cpuid_count(7, 0, &a, &b, &c, &d) && (b & bit_AVX2);
}
