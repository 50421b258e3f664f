#define SINGLE 0
#include "kernel.h"
