#define HACT_COMPILE_AVX2
#include "core/scheme/two_asset_rows.h"
