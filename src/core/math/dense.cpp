#include "core/math/dense.h"

#include <Eigen/Eigenvalues>
#include <Eigen/LU>
#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace hact {
namespace {

using MatrixView = Eigen::Map<const Eigen::MatrixXd>;
using VectorView = Eigen::Map<const Eigen::VectorXd>;

MatrixView view(const Square& matrix) { return {matrix.entries.data(), matrix.size, matrix.size}; }

}  // namespace

std::vector<double> multiply(const Square& matrix, const std::vector<double>& x) {
  const Eigen::VectorXd product = view(matrix) * VectorView(x.data(), matrix.size);
  return {product.data(), product.data() + product.size()};
}

std::vector<double> solve_dense(const Square& matrix, const std::vector<double>& right) {
  return DenseSolver(matrix).solve(right);
}

DenseSolver::DenseSolver(Square matrix) : factors_(std::move(matrix)) {
  Eigen::Map<Eigen::MatrixXd> entries(factors_.entries.data(), factors_.size, factors_.size);
  const Eigen::PartialPivLU<Eigen::MatrixXd> lu(entries);
  entries = lu.matrixLU();
  const auto& rows = lu.permutationP().indices();
  rows_.assign(rows.data(), rows.data() + rows.size());
}

std::vector<double> DenseSolver::solve(const std::vector<double>& right) const {
  Eigen::VectorXd x(factors_.size);
  for (int row = 0; row < factors_.size; ++row) x[rows_[row]] = right[row];
  x = view(factors_).triangularView<Eigen::UnitLower>().solve(x);
  x = view(factors_).triangularView<Eigen::Upper>().solve(x);
  return {x.data(), x.data() + x.size()};
}

Hessenberg::Hessenberg(const Square& a, const Square& b) : form(a.size), rotation(a.size) {
  const Eigen::MatrixXd quotient = view(a) * Eigen::MatrixXd(view(b)).partialPivLu().inverse();
  const Eigen::HessenbergDecomposition<Eigen::MatrixXd> parts(quotient);
  Eigen::Map<Eigen::MatrixXd>(form.entries.data(), a.size, a.size) = parts.matrixH();
  Eigen::Map<Eigen::MatrixXd>(rotation.entries.data(), a.size, a.size) =
      Eigen::MatrixXd(parts.matrixQ());
}

std::vector<std::complex<double>> eigenvalues(const Square& a, const Square& b) {
  const Eigen::MatrixXd quotient = Eigen::MatrixXd(view(a)).partialPivLu().inverse() * view(b);
  if (!quotient.allFinite()) return {};
  const Eigen::EigenSolver<Eigen::MatrixXd> solver(quotient, false);
  if (solver.info() != Eigen::Success) return {};
  return {solver.eigenvalues().data(), solver.eigenvalues().data() + a.size};
}

double norm(const std::vector<double>& x) {
  return std::sqrt(std::inner_product(x.begin(), x.end(), x.begin(), 0.0));
}

double largest_size(const std::vector<double>& x) {
  double size = 0.0;
  for (const double number : x) {
    if (std::isnan(number)) return number;
    size = std::max(size, std::abs(number));
  }
  return size;
}

}  // namespace hact
