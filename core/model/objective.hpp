// What is minimised over plans:  max over p in P of  λ E_p[C] + (1 − λ) ρ_p(C).  See docs/model.md.
#pragma once

#include <vector>

#include "depotwise/core/model/diagnostics.hpp"

namespace depotwise {

enum class AmbiguityType { nominal, moment, wasserstein, total_variation };
enum class Moments { mean, variance, covariance };

/// The set P.
struct Ambiguity {
  AmbiguityType type = AmbiguityType::moment;
  Moments moments = Moments::variance;  ///< For `moment`.
  double tolerance = 0;                 ///< For `moment`, in standard errors.
  double radius = 0;                    ///< For `wasserstein` and `total_variation`.

  bool operator==(const Ambiguity&) const = default;
};

enum class Measure { semi_variance, semi_deviation, variance, cvar, value_at_risk };

/// The measure ρ and its weight.
struct Risk {
  Measure measure = Measure::semi_variance;
  double lambda = 0.9;  ///< The weight of the expected cost, in [0, 1].
  double alpha = 0.95;  ///< The confidence level of `cvar` and `value_at_risk`, in (0, 1).

  bool operator==(const Risk&) const = default;
};

struct Objective {
  Ambiguity ambiguity;
  Risk risk;

  bool operator==(const Objective&) const = default;
};

std::vector<Fault> faults_of(const Objective& objective);

}  // namespace depotwise
