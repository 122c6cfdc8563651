#define HACT_COMPILE_AVX2
#include "core/scheme/second_order.h"
