#pragma once

#include <Rcpp.h>

namespace bindings {

// R's rep(values, each = each, length.out = size), for strings or numbers without NA. It takes no
// memory until something needs all of it at once, and is saved as a plain vector.
SEXP repeated(SEXP values, R_xlen_t each, R_xlen_t size);

}  // namespace bindings
