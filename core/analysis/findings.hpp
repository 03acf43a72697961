// What the studies find. See docs/studies.md. Scenarios are counted as in result.hpp.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "depotwise/core/analysis/clustering.hpp"
#include "depotwise/core/analysis/statistics.hpp"
#include "depotwise/core/analysis/studies.hpp"
#include "depotwise/core/solver/result.hpp"

namespace depotwise {

struct Figures {
  double objective = 0;
  double worst_case_profit = 0;
  double expected_profit = 0;
  double risk_value = 0;
};

/// A plan under one model.
struct PricedPlan {
  Plan plan;
  std::optional<Figures> figures;  ///< None if the plan is infeasible.
  std::string reason;              ///< Why it is.
};

struct SweepPoint {
  double value = 0;
  Status status = Status::feasible;
  PricedPlan best;
};

struct ComparedPlan {
  std::string name;
  std::vector<PricedPlan> prices;  ///< One for each model.
};

struct ComparisonFindings {
  std::vector<NamedModel> models;
  std::vector<double> best_objectives;  ///< For each model, the least among the plans.
  std::vector<ComparedPlan> plans;
  std::optional<double> price_of_robustness;
  std::optional<double> value_of_stochastic_solution;
};

struct TestedPlan {
  std::string name;
  Plan plan;
  double in_sample_profit = 0;
  std::optional<SampleSummary> profit;  ///< Over the scenarios that the plan can serve.
  std::size_t failures = 0;
  Estimate failure_rate;
};

struct OutOfSampleFindings {
  std::size_t scenarios = 0;
  std::vector<TestedPlan> plans;
};

struct ValidatedWidth {
  double value = 0;
  std::optional<double> score;  ///< None if no held-back scenario could be served.
  std::optional<double> standard_error;
  std::optional<double> mean_profit;
  double failure_rate = 0;
};

struct CrossValidationFindings {
  std::vector<ValidatedWidth> points;
  double best = 0;
};

struct Closure {
  std::size_t center = 0;
  PricedPlan without;
  std::optional<PricedPlan> replanned;
};

struct ReductionFindings {
  Clustering clustering;
  PricedPlan reduced;
  PricedPlan full;
};

/// A study is absent if it was not asked for, or if the run ended before it had anything to show.
struct StudyFindings {
  bool complete = true;
  std::optional<std::vector<SweepPoint>> lambda_sweep;
  std::optional<std::vector<SweepPoint>> ambiguity_sweep;
  std::optional<ComparisonFindings> comparison;
  std::optional<OutOfSampleFindings> out_of_sample;
  std::optional<CrossValidationFindings> cross_validation;
  std::optional<std::vector<PricedPlan>> alternatives;
  std::optional<std::vector<Closure>> closures;
  std::optional<ReductionFindings> reduction;
};

struct SeedOutcome {
  std::uint64_t seed = 0;
  Status status = Status::no_solution;
  std::optional<Plan> plan;
  std::optional<double> objective;
  double seconds = 0;
};

struct Answer {
  Result result;                   ///< For the chosen plan. Its statistics count every search.
  std::vector<SeedOutcome> seeds;  ///< Empty with one seed.
  std::optional<StudyFindings> findings;
};

}  // namespace depotwise
