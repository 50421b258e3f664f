#include <cpuid.h>

#ifdef __AVX512F__
enum { EXTENSIONS = bit_AVX2 | bit_AVX512F | bit_AVX512DQ | bit_AVX512VL, REGISTERS = 0xe6 };
#else
enum { EXTENSIONS = bit_AVX2, REGISTERS = 0x06 };
#endif

// Whether the processor has this build's instructions, and the system saves their registers.
__attribute__((target("no-avx"))) unsigned is_supported(void) {
  const unsigned needed = bit_AVX | bit_FMA | bit_OSXSAVE, extensions = EXTENSIONS;
  unsigned a, b, c, d;
  if (!__get_cpuid(1, &a, &b, &c, &d) || (c & needed) != needed) return 0;
  __asm__ volatile("xgetbv" : "=a"(a), "=d"(d) : "c"(0));
  if ((a & REGISTERS) != REGISTERS) return 0;
  return __get_cpuid_count(7, 0, &a, &b, &c, &d) && (b & extensions) == extensions;
}
