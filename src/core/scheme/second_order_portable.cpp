#include "core/scheme/second_order.h"
