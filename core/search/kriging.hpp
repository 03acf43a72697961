// Estimates what a move does in every scenario from what it does in a few.
//
// Moves change the scenarios' costs in much the same few patterns: one for how short capacity is, one for
// where the demand lies, and so on. The changes seen so far therefore give a covariance between scenarios.
// Its pivoted Cholesky factor puts first the scenarios that tell most, and each of those that is solved
// corrects the estimate of all the others. Later ones correct only their own. With nothing seen yet, the
// estimate is about the mean of the sample.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "depotwise/core/simd/kernels.hpp"

namespace depotwise {

class Kriging {
 public:
  /// `patterns` are padded, and only their shapes count. A scenario comes the earlier the larger its
  /// `importance`, which is positive.
  Kriging(std::vector<simd::Vector> patterns, std::vector<double> importance);

  struct Estimate {
    simd::Vector change;     ///< Padded. It starts as any guess, and is exact in the scenarios solved.
    std::size_t solved = 0;  ///< The first so many in the order.
    double surprise = 0;     ///< The sum of the squares of the corrections, which gives the errors' size.
  };

  /// The scenarios to solve next, so that `count` are solved. Valid until the next call.
  std::span<const std::size_t> next(const Estimate& estimate, std::size_t count);
  /// Takes in the change in the first of them.
  void correct(Estimate& estimate, double change) const;

  /// The share of the guess's squared error that is expected to be left.
  [[nodiscard]] double unexplained(const Estimate& estimate) const;
  /// The variance of the error in the average scenario, and that in a weighted sum of them all.
  [[nodiscard]] double variance(const Estimate& estimate) const;
  [[nodiscard]] double variance(const Estimate& estimate, simd::Vector weights) const;

 private:
  void add_pivot();
  void order_the_rest();

  // The covariance is the sum of the patterns' outer products, plus the noise on its diagonal, whose mean
  // is 1.
  std::vector<simd::Vector> patterns_;
  double noise_ = 0;
  std::vector<double> importance_;

  std::vector<std::size_t> order_;
  std::vector<simd::Vector> columns_;  ///< Of the factor.
  std::vector<double> left_;           ///< By scenario, the variance that the columns leave.
  std::vector<double> mean_left_{1};   ///< By the number of columns.
};

}  // namespace depotwise
