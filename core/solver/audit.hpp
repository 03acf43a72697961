// Solves every scenario of the plan that is to be reported, has Clp check each, and sums up the flows.
#pragma once

#include <optional>
#include <vector>

#include "depotwise/core/recourse/recourse.hpp"
#include "depotwise/core/recourse/tally.hpp"

namespace depotwise {

/// A plan's work in the scenarios that were solved in time: its *sample*. Expectations are under the
/// reference distribution on those.
struct Audit {
  Plan plan;
  std::vector<std::size_t> sample;  ///< Ascending.
  Costs costs;                      ///< By position in the sample, as are the fill rates.
  std::vector<double> fill_rates;
  std::size_t checked = 0;  ///< How many of them Clp solved.

  ArcTotals expected_flows;
  ArcTotals expected_charges;           ///< What each arc charges, in money.
  double expected_revenue = 0;          ///< If all demand were served.
  std::vector<double> peak_throughput;  ///< By center, in volume, as is the capacity that the values are of.
  std::vector<double> capacity_values;

  std::optional<double> mean_scenario_cost;
  ArcTotals mean_scenario_flows;

  /// One that the plan cannot serve. The rest is then of no use.
  std::optional<std::size_t> failed_scenario;
  double seconds = 0;

  [[nodiscard]] bool usable() const { return !failed_scenario && mean_scenario_cost && !sample.empty(); }
};

/// Clp starts from the basis of `stage`'s own kernel, which starts cold, so flows that tie do not depend on
/// how the search went. Once `checks` has passed, that kernel's flows stand unchecked. Once `end` has, no
/// more scenarios are solved, though the mean and one other, the least that a report needs, may take
/// `overtime` seconds more. Throws std::runtime_error if the two kernels disagree.
Audit audit_plan(const SecondStage& stage, const Plan& plan, const Deadline& checks = {},
                 const Deadline& end = {}, double overtime = 0);

}  // namespace depotwise
