#include "core/scheme/two_asset_rows.h"
