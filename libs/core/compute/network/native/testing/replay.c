// Replays calls that sanitizer.slow.test.ts recorded, with every byte outside the arena's
// allocations poisoned. It prints how many it made.
#include <sanitizer/asan_interface.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

typedef uint32_t u32;
typedef double Pass(char *, u32, u32, u32, u32, u32, u32, u32, u32, u32, u32, double, u32);
typedef void AdamStep(char *, u32, u32, u32, u32, double, double, double, double, double, double,
                      double);
Pass pass_f32, pass_f64;
AdamStep adam_step_f32, adam_step_f64;

// It is followed by the memory, and then by each allocation's start and size.
typedef struct {
  double function, bytes, allocations, args[12];
} Call;

int main(int argc, char **argv) {
  if (argc != 2 || !freopen(argv[1], "rb", stdin)) return 1;
  int count = 0;
  for (Call call; fread(&call, sizeof call, 1, stdin) == 1; count++) {
    const size_t bytes = call.bytes;
    char *memory = aligned_alloc(64, bytes);
    if (fread(memory, 1, bytes, stdin) != bytes) return 1;
    ASAN_POISON_MEMORY_REGION(memory, bytes);
    for (int i = 0; i < call.allocations; i++) {
      u32 range[2];
      if (fread(range, sizeof range, 1, stdin) != 1) return 1;
      ASAN_UNPOISON_MEMORY_REGION(memory + range[0], range[1]);
    }
    const double *a = call.args;
    if (call.function < 2) {
      (call.function == 0 ? pass_f32 : pass_f64)(memory, a[0], a[1], a[2], a[3], a[4], a[5], a[6],
                                                 a[7], a[8], a[9], a[10], a[11]);
    } else {
      (call.function == 2 ? adam_step_f32 : adam_step_f64)(memory, a[0], a[1], a[2], a[3], a[4],
                                                           a[5], a[6], a[7], a[8], a[9], a[10]);
    }
    free(memory);
  }
  printf("%d\n", count);
}
