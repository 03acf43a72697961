#include "depotwise/core/solver/report.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "depotwise/core/solver/audit.hpp"

namespace depotwise {
namespace {

std::vector<double> negated(std::vector<double> values) {
  for (double& value : values) value = 0 - value;
  return values;
}

double highest_expectation(const AmbiguitySet& set, std::span<const double> values) {
  return expectation(set.clone()->maximise(values, unlimited, {}), values);
}

std::vector<StressScenario> stress_scenarios(const PlanReport& report, std::span<const double> q) {
  constexpr std::size_t most_listed = 10;
  const Probabilities& p = report.worst_case_distribution;
  std::vector<double> gain(q.size());
  for (std::size_t s = 0; s < q.size(); ++s) gain[s] = p[s] - q[s];
  std::vector<StressScenario> stressed;
  for (const std::size_t s : descending_order(gain)) {
    if (gain[s] <= 1e-9 || stressed.size() == most_listed) break;
    stressed.push_back({s, p[s], q[s], report.scenario_profit[s]});
  }
  return stressed;
}

}  // namespace

std::optional<Flows> mean_scenario_flows(const FlowGraph& graph, const Plan& plan) {
  const Scenarios mean = graph.scenarios().mean_scenario();
  return audited_flows(FlowGraph(graph.network(), mean), plan, 0);
}

PlanReport report_on(const Appraisal& best, const FlowGraph& graph, const RiskMeasure& measure) {
  const std::span<const double> q = graph.scenarios().probabilities();
  const Probabilities& p = best.worst.distribution;
  Audit audit = audit_plan(graph, best.plan);
  std::optional<Flows> flows = mean_scenario_flows(graph, best.plan);
  if (!flows) throw std::runtime_error("the plan to report cannot serve the mean scenario");

  const CostProfile costs(audit.costs);
  const double lowest_fill = *std::min_element(audit.fill_rates.begin(), audit.fill_rates.end());
  const auto share = [&](double rate) { return std::clamp(rate, lowest_fill, 1.0); };
  PlanReport report{
      .plan = best.plan,
      .objective = measure.objective(costs, p),
      .worst_case_profit = 0 - (costs.origin() + highest_expectation(*best.set, costs.values())),
      .expected_profit = 0 - (costs.origin() + costs.mean(q)),
      .mean_scenario_profit = flows->profit,
      .fixed_cost = audit.breakdown.fixed,
      .risk_value = measure.risk(costs, p),
      .worst_case_distribution = p,
      .scenario_profit = negated(audit.costs),
      .flows = std::move(*flows),
      .centers = std::move(audit.centers),
      .costs = audit.breakdown,
      .fill_rate = {share(expectation(q, audit.fill_rates)),
                    share(-highest_expectation(*best.set, negated(audit.fill_rates))), lowest_fill},
  };
  report.stress_scenarios = stress_scenarios(report, q);
  return report;
}

}  // namespace depotwise
