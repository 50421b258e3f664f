#define SINGLE 1
#include "kernel.h"
