// The labels of a Jacobian would take four times the memory of its values, and longer to write.
// They are therefore ALTREP vectors, whose first datum is their pattern and second their expansion.

#include "repeated_column.h"

#include <R_ext/Altrep.h>

#include <array>

namespace {

struct Pattern {
  explicit Pattern(SEXP column)
      : values(VECTOR_ELT(R_altrep_data1(column), 0)),
        each(static_cast<R_xlen_t>(REAL(VECTOR_ELT(R_altrep_data1(column), 1))[0])),
        size(static_cast<R_xlen_t>(REAL(VECTOR_ELT(R_altrep_data1(column), 1))[1])),
        count(XLENGTH(values)) {}

  R_xlen_t place(R_xlen_t row) const { return row / each % count; }

  SEXP values;
  R_xlen_t each, size, count;
};

// Once it exists it is the column, since R may write to it.
SEXP expansion(SEXP column) {
  if (R_altrep_data2(column) != R_NilValue) return R_altrep_data2(column);
  const Pattern pattern(column);
  SEXP whole = PROTECT(Rf_allocVector(TYPEOF(column), pattern.size));
  double* numbers = TYPEOF(column) == REALSXP ? REAL(whole) : nullptr;
  for (R_xlen_t first = 0; first < pattern.size; first += pattern.each) {
    const R_xlen_t place = pattern.place(first), end = std::min(first + pattern.each, pattern.size);
    if (numbers != nullptr) {
      std::fill(numbers + first, numbers + end, REAL(pattern.values)[place]);
      continue;
    }
    for (R_xlen_t row = first; row < end; ++row)
      SET_STRING_ELT(whole, row, STRING_ELT(pattern.values, place));
  }
  R_set_altrep_data2(column, whole);
  UNPROTECT(1);
  return whole;
}

bool is_expanded(SEXP column) { return R_altrep_data2(column) != R_NilValue; }

// Of numbers and of strings.
std::array<R_altrep_class_t, 2>& classes() {
  static std::array<R_altrep_class_t, 2> both;
  return both;
}

}  // namespace

// [[Rcpp::init]]
void register_repeated_columns(DllInfo* dll) {
  const auto [numbers, strings] =
      classes() = {R_make_altreal_class("repeated_numbers", "hact", dll),
                   R_make_altstring_class("repeated_strings", "hact", dll)};
  for (const R_altrep_class_t kind : classes()) {
    R_set_altrep_Length_method(kind, [](SEXP x) { return Pattern(x).size; });
    R_set_altvec_Dataptr_method(kind, [](SEXP x, Rboolean /*writeable*/) {
      return const_cast<void*>(DATAPTR_RO(expansion(x)));
    });
    R_set_altvec_Dataptr_or_null_method(
        kind, [](SEXP x) { return is_expanded(x) ? DATAPTR_RO(expansion(x)) : nullptr; });
  }
  R_set_altreal_No_NA_method(numbers, [](SEXP x) { return static_cast<int>(!is_expanded(x)); });
  R_set_altreal_Elt_method(numbers, [](SEXP x, R_xlen_t row) {
    if (is_expanded(x)) return REAL(expansion(x))[row];
    const Pattern pattern(x);
    return REAL(pattern.values)[pattern.place(row)];
  });
  R_set_altstring_Elt_method(strings, [](SEXP x, R_xlen_t row) {
    if (is_expanded(x)) return STRING_ELT(expansion(x), row);
    const Pattern pattern(x);
    return STRING_ELT(pattern.values, pattern.place(row));
  });
  R_set_altstring_Set_elt_method(strings, [](SEXP x, R_xlen_t row, SEXP value) {
    PROTECT(value);
    SET_STRING_ELT(expansion(x), row, value);
    UNPROTECT(1);
  });
}

SEXP bindings::repeated(SEXP values, R_xlen_t each, R_xlen_t size) {
  const Rcpp::List pattern = Rcpp::List::create(
      Rcpp::clone(Rcpp::RObject(values)),
      Rcpp::NumericVector::create(static_cast<double>(each), static_cast<double>(size)));
  return R_new_altrep(classes()[TYPEOF(values) == REALSXP ? 0 : 1], pattern, R_NilValue);
}
