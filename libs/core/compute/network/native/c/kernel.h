// The training tasks of assembly/ in AVX2 or AVX-512. f32.c and f64.c each compile them once.
#include "vector.h"
#include "records.h"
#include "product.h"
#include "elementwise.h"
#include "sparse.h"
#include "few_outputs.h"
#include "pass.h"
#include "adam.h"
