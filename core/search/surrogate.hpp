// Forecasts a plan's cost in every scenario from the plans observed near it, with no linear program.
//
// The model is a Gaussian process over plans, the same for each scenario. Its covariance says that costs are
// nearly a sum over the open sites, plus a curve in their total capacity, which decides in which scenarios
// demand goes unmet. It is held as a Cholesky factor, so one more observation costs as much as one forecast.
#pragma once

#include <vector>

#include "depotwise/core/search/observations.hpp"

namespace depotwise {

class Surrogate {
 public:
  /// Forecasts are of the change from the costs of `origin`, which is exact.
  explicit Surrogate(const ObservedPlan& origin);

  /// Does nothing if the model is sure of that plan already.
  void add(const ObservedPlan& observation);

  struct Forecast {
    simd::Vector change;  ///< In each scenario, padded.
    double doubt;         ///< The variance of its error, on the model's own scale.
  };
  [[nodiscard]] Forecast forecast(const Footprint& footprint) const;

  /// The variance that a doubt of 1 stands for: in one scenario's cost, and in a weighted sum of them all.
  /// Infinite while there is too little to tell.
  [[nodiscard]] double unit_variance() const;
  [[nodiscard]] double unit_variance(const simd::Vector& weights) const;

  /// How its forecasts of the first exact observations were wrong, each up to a factor.
  [[nodiscard]] std::vector<simd::Vector> errors(std::size_t most) const;

 private:
  struct Row {
    Footprint footprint;
    bool exact;
    simd::Vector factor;  ///< Its row of the Cholesky factor, before the diagonal.
    double inverse_diagonal = 0;
    simd::Vector error;  ///< Of its forecast from the rows before, for a doubt of 1.
    double squared_error = 0;
  };

  [[nodiscard]] Forecast forecast(const Footprint& footprint, simd::Vector& factor) const;

  simd::Vector origin_;
  std::vector<Row> rows_;
};

}  // namespace depotwise
