#include "depotwise/core/solver/caveats.hpp"

#include <algorithm>
#include <cmath>

#include "depotwise/core/solver/wording.hpp"

namespace depotwise {
namespace {

/// A plan that the search met, and how much more it earns on average than the chosen one.
struct Alternative {
  const Plan* plan = nullptr;
  double gain = 0;
};

bool earns_more_everywhere(const Costs& costs, const PlanReport& chosen) {
  for (std::size_t s = 0; s < costs.size(); ++s) {
    if (-costs[s] <= chosen.scenario_profit[s] + 1e-7 * std::abs(costs[s]) + 1e-9) return false;
  }
  return true;
}

std::string advice(const Risk& risk) {
  if (risk.measure == Measure::semi_deviation) {
    return "Use semi_deviation with lambda of at least 0.5, or cvar: neither ever prefers a plan that earns "
           "less in every scenario.";
  }
  return "Use the risk measure semi_deviation (with lambda of at least 0.5) or cvar, which are in money and "
         "never prefer a plan that earns less in every scenario.";
}

}  // namespace

std::optional<Warning> shrunken_set_warning(const Ambiguity& ambiguity, const Scenarios& scenarios,
                                            std::size_t degrees_of_freedom) {
  if (degrees_of_freedom > 0 || ambiguity.type == AmbiguityType::nominal || scenarios.varying().empty())
    return std::nullopt;
  if (ambiguity.type != AmbiguityType::moment) {
    return Warning{"single_distribution",
                   "At radius 0 the set holds only the reference distribution, so this run was not robust. "
                   "Raise the radius."};
  }
  const std::string fewer = ambiguity.moments == Moments::mean ? ""
                            : ambiguity.moments == Moments::variance
                                ? R"(, match fewer moments ("mean"))"
                                : R"(, match fewer moments ("variance" or "mean"))";
  return Warning{"single_distribution",
                 "Matching these moments exactly leaves only one distribution on the " +
                     counted(scenarios.size(), "scenario") +
                     ", the reference one, so this run was not robust. Raise ambiguity.tolerance above 0" +
                     fewer + ", use more scenarios, or choose the wasserstein or total_variation set."};
}

std::vector<Warning> choice_warnings(const PlanReport& report, const Risk& risk, const Workspace& workspace) {
  // A monotone measure cannot prefer a dominated plan, and what it trades is money for money.
  if (workspace.incumbent.measure().convex_in_plan() || risk.measure == Measure::value_at_risk) return {};
  const Network& network = workspace.space.network();
  const std::span<const double> q = workspace.engine.graph().scenarios().probabilities();
  Alternative richest;
  Alternative dominating;
  for (const auto& [plan, costs] : workspace.archive) {
    const Alternative other{&plan, -expectation(q, costs) - report.expected_profit};
    if (other.gain <= dominating.gain || !within_limits(network, plan)) continue;
    if (other.gain > richest.gain) richest = other;
    if (earns_more_everywhere(costs, report)) dominating = other;
  }

  std::vector<Warning> warnings;
  if (dominating.plan != nullptr) {
    warnings.push_back(
        {"dominated_plan",
         "Opening " + describe_plan(network, *dominating.plan) + " instead earns more in every scenario, " +
             readable(dominating.gain) +
             " more on average. The objective passed it over because its profit varies more. " +
             advice(risk)});
  }
  // The risk term made the choice if it gave up profit that a planner would miss, or is the larger term and
  // gave up any.
  const double risk_term = (1 - risk.lambda) * report.risk_value;
  const double profit_term = std::abs(report.objective - risk_term);
  const double noticeable = (risk_term > profit_term ? 1e-6 : 0.01) * std::abs(report.expected_profit);
  if (richest.plan != nullptr && richest.gain > noticeable + 1e-9) {
    warnings.push_back(
        {"risk_outweighs_profit",
         "Risk, not profit, chose this plan: opening " + describe_plan(network, *richest.plan) + " earns " +
             readable(richest.gain) + " more on average. The objective's risk term is " +
             readable(risk_term) + " and its profit term " + readable(profit_term) +
             (risk.measure == Measure::semi_deviation
                  ? ". "
                  : "; this risk is in money squared, so its weight depends on the currency unit. ") +
             advice(risk)});
  }
  return warnings;
}

Warning unproved_warning(std::size_t free_centers) {
  return {"proof_out_of_reach",
          "This objective is not convex in the plan, and " + counted(free_centers, "free center") +
              " are too many to enumerate, so the plan has a bound but no proof. Force some centers open or "
              "closed, give a time_limit_seconds to branch until then, or use cvar, semi_deviation with "
              "lambda of at least 0.5, or lambda 1."};
}

}  // namespace depotwise
