// All that is asked of one network, and the independent searches that it takes to answer.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "depotwise/core/analysis/studies.hpp"
#include "depotwise/core/solver/options.hpp"

namespace depotwise {

struct Question {
  Objective objective;
  std::optional<Plan> plan;  ///< Evaluate this plan in place of searching for one.
  SolverOptions options;     ///< The time limit covers all searches and studies together.
  std::size_t seeds =
      1;  ///< Searches for the chosen plan, seeded `options.seed`, `options.seed + 1` and so on.
  std::optional<Studies> studies;
};

/// The scenarios that a search sees.
struct Sample {
  enum class Kind { all, mean, reduced, without_holdout, without_fold };
  Kind kind = Kind::all;
  std::size_t fold = 0;

  bool operator==(const Sample&) const = default;
};

struct Search {
  Study study = Study::search;  ///< The first that needs it.
  Objective objective;
  Sample sample;
  std::size_t seed_offset = 0;
};

/// The searches for the chosen plan come first, one for each seed. Studies that need the same search share
/// it.
std::vector<Search> searches_of(const Question& question);

/// The expected cost under the reference distribution: nominal, with λ = 1.
Objective risk_neutral(const Objective& objective);

/// "chosen", "nominal" and "risk_neutral", then the comparison's own.
std::vector<NamedModel> compared_models(const Objective& objective, const Comparison& comparison);

}  // namespace depotwise
