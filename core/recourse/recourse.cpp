#include "depotwise/core/recourse/recourse.hpp"

#include <algorithm>

#include "depotwise/core/recourse/shares.hpp"

namespace depotwise {

Recourse::Recourse(RecourseEngine& engine, Linking linking)
    : engine_(engine),
      linking_(linking),
      blocks_(engine.stage()),
      all_(blocks_.divide_all(engine.stage().grain(linking))),
      starts_(engine.stage().shares ? engine.stage().shares->warm_starts() : engine.stage().warm_starts()) {}

std::optional<Costs> Recourse::evaluate(const Plan& plan) {
  return costs_of(plan, all_, false);
}

std::optional<Costs> Recourse::evaluate(const Plan& plan, std::span<const std::size_t> scenarios) {
  return costs_of(plan, blocks_.divide(scenarios, engine_.stage().grain(linking_)), false);
}

std::optional<Costs> Recourse::anchor(const Plan& plan) {
  return costs_of(plan, all_, keeps_warm_starts());
}

std::vector<RangeAnswers> Recourse::solve(const Batch& batch, std::span<const BatchRange> ranges) {
  const SecondStage& stage = engine_.stage();
  return stage.shares ? stage.shares->solve_batch(batch, ranges, starts_.get(), engine_.deadline())
                      : solve_batch(stage, batch, ranges, starts_.get(), engine_.deadline());
}

std::optional<Costs> Recourse::costs_of(const Plan& plan, std::span<const BatchRange> ranges, bool keep) {
  // An anchor carries on after a failure, or its warm starts would depend on timing.
  const std::vector<RangeAnswers> answers =
      solve({.opening = opening_of(plan), .linking = linking_, .keep = keep, .until_failure = !keep}, ranges);

  std::size_t count = 0;
  for (const BatchRange& range : ranges) count += range.size();
  Costs costs(count, engine_.program().first_stage.cost_of(plan));
  BatchItem failure{.position = count};
  for (std::size_t r = 0; r < ranges.size(); ++r) {
    for (std::size_t n = 0; n < answers[r].size(); ++n) {
      const BatchItem& item = ranges[r][n];
      costs[item.position] += answers[r][n].cost.value_or(0);
      if (!answers[r][n].cost && item.position < failure.position) failure = item;
    }
  }
  engine_.count(keep ? count : std::min(count, failure.position + 1));
  if (failure.position == count) return costs;
  failed_scenario_ = failure.scenario;
  return std::nullopt;
}

std::optional<Cut> Recourse::feasibility_cut(const Plan& plan) const {
  return cut_off(engine_, plan, failed_scenario_);
}

std::vector<std::optional<double>> Recourse::probe(std::span<const double> opening, std::vector<Cut>* cuts,
                                                   Accuracy accuracy) {
  std::vector<RangeAnswers> answers = solve({.opening = {opening.begin(), opening.end()},
                                             .linking = linking_,
                                             .keep = true,
                                             .cuts = cuts != nullptr,
                                             .accuracy = accuracy},
                                            all_);
  std::vector<std::optional<double>> costs(engine_.program().scenarios.size());
  if (cuts != nullptr) cuts->resize(costs.size());
  for (std::size_t r = 0; r < all_.size(); ++r) {
    for (std::size_t n = 0; n < all_[r].size(); ++n) {
      costs[all_[r][n].scenario] = answers[r][n].cost;
      if (cuts != nullptr) (*cuts)[all_[r][n].scenario] = std::move(answers[r][n].cut);
    }
  }
  engine_.count(costs.size());
  return costs;
}

std::optional<Cut> cut_off(const RecourseEngine& engine, const Plan& plan, std::size_t scenario) {
  const Opening opening = opening_of(plan);
  const auto subproblem = engine.stage().subproblem(opening, Linking::weak, nullptr, engine.deadline());
  if (subproblem->solve(scenario)) return std::nullopt;
  Cut cut = subproblem->cut();
  return rule_of(cut).holds(plan) ? std::nullopt : std::optional(std::move(cut));
}

}  // namespace depotwise
