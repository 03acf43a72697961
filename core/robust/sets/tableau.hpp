// A dense polytope on which many linear functions are maximised in turn.
//
// The condensed tableau holds the rate at which each basic variable moves with each nonbasic one. The
// polytope never changes and the current point is always inside it, so a new objective needs no first phase.
// A nonbasic variable may stand between its bounds, which lets the method start from an interior point.
// Pricing is exact steepest edge: a pivot rewrites every column anyway, and measures it in the same pass.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "depotwise/core/simd/kernels.hpp"

namespace depotwise {

class Tableau {
 public:
  /// All x ≥ 0, standing at `start`, with room for `most_rows` constraints.
  Tableau(std::span<const double> start, std::size_t most_rows);

  /// Holds a·x at its present value. Returns false if earlier equalities already do.
  bool add_equality(std::span<const double> a);
  /// Holds a·x within `reach` of its present value. Ranges are added after all equalities.
  void add_range(std::span<const double> a, double reach);
  /// Ends the building.
  void seal();

  [[nodiscard]] std::size_t dimension() const { return nonbasic_.size(); }
  [[nodiscard]] std::vector<double> point() const;

  /// Sets the objective, whose entries should be of order 1, and returns its value at the current point.
  double aim(std::span<const double> objective);
  /// Takes one step uphill and returns the gain, or nothing at the maximum.
  std::optional<double> step();

  /// How far the current point is from the constraints of `origin`, the sealed tableau that this is a copy
  /// of.
  [[nodiscard]] double residual(const Tableau& origin) const;
  /// Recomputes the tableau for the current basis from `origin`. The objective must be set again.
  void refactorise(const Tableau& origin);

 private:
  struct Variable {
    std::size_t id;  ///< Below the length of x, an entry of x; above, a range.
    double value;
    double low;
    double high;
  };

  [[nodiscard]] double* column(std::size_t c) { return rates_.data() + c * stride_; }
  [[nodiscard]] const double* column(std::size_t c) const { return rates_.data() + c * stride_; }
  [[nodiscard]] std::vector<double> in_nonbasic_terms(std::span<const double> a) const;
  [[nodiscard]] std::vector<double> all_values() const;
  [[nodiscard]] simd::Vector basic_values_at(std::span<const double> values) const;
  void append_row(std::span<const double> rates, double reach);
  [[nodiscard]] std::optional<std::size_t> entering_column() const;
  void pivot(std::size_t row, std::size_t entering);

  std::size_t length_;
  std::size_t stride_;
  simd::Vector rates_;  ///< By column.

  std::vector<std::size_t> basic_;
  simd::Vector value_;
  simd::Vector low_;
  simd::Vector high_;

  std::vector<Variable> nonbasic_;
  std::vector<double> gain_;     ///< The objective's rate along each column.
  std::vector<double> length2_;  ///< Each column's squared length.
  std::size_t ranges_ = 0;
  std::size_t pivots_ = 0;
  std::size_t stalled_ = 0;
};

}  // namespace depotwise
