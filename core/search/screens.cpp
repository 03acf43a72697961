#include "depotwise/core/search/screens.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "depotwise/core/runtime/parallel.hpp"

namespace depotwise {
namespace {

std::vector<std::size_t> heats_for(const Program& program) {
  const auto most =
      static_cast<std::size_t>(tuning::raced_share * static_cast<double>(program.scenarios.size()));
  std::vector<std::size_t> heats;
  for (std::size_t count = std::max(tuning::least_heat, most >> tuning::most_heats); count <= most;
       count *= 2)
    heats.push_back(count);
  if (heats.size() > tuning::most_heats) heats.pop_back();
  return heats;
}

}  // namespace

bool follows_forecasts(const Workspace& workspace) {
  const SecondStage& stage = workspace.engine.stage();
  return !workspace.incumbent.measure().convex_in_plan() && workspace.space.free_sources().empty() &&
         !heats_for(stage.program()).empty() &&
         static_cast<double>(stage.program().scenarios.size()) * stage.effort() >
             tuning::forecast_above_effort;
}

Screens::Screens(const Workspace& workspace, Observations& observations, Random& random)
    : workspace_(workspace),
      space_(workspace.space),
      measure_(workspace.incumbent.measure()),
      observations_(observations),
      random_(random),
      heats_(heats_for(workspace.engine.program())),
      forecasts_(follows_forecasts(workspace)),
      appraiser_(measure_),
      evaluator_(measure_, workspace.engine.deadline(), PlanEvaluator::Depth::estimate) {}

void Screens::stand_on(const EvaluatedPlan& leader) {
  if (heats_.empty()) return;
  leader_ = &leader;
  appraiser_.stand_on(leader, observations_.usual_rate());
  slopes_ = slopes_at(CostProfile(leader.costs), leader.worst.distribution);
  const ObservedPlan origin = observation_of(leader.plan, leader.costs);
  if (forecasts_) fit_surrogate(origin);
  fit_kriging(origin);
}

void Screens::fit_surrogate(const ObservedPlan& origin) {
  const std::size_t count = std::min(
      tuning::most_fitted, tuning::least_fitted + tuning::fitted_for_each_site * space_.free_sites().size());
  surrogate_.emplace(origin);
  for (const ObservedPlan* near : observations_.nearest(origin.footprint, count, Observations::Among::all))
    surrogate_->add(*near);
  gauge_forecasts();
}

void Screens::gauge_forecasts() {
  forecast_error_ = standard_error(surrogate_->unit_variance(slopes_), surrogate_->unit_variance());
}

/// A race starts from the forecast, or else from no change, so its patterns are the errors of that start.
void Screens::fit_kriging(const ObservedPlan& origin) {
  std::vector<simd::Vector> patterns;
  if (surrogate_) {
    patterns = surrogate_->errors(tuning::most_patterns);
  } else {
    for (const ObservedPlan* near :
         observations_.nearest(origin.footprint, tuning::most_patterns, Observations::Among::exact))
      simd::add_scaled(patterns.emplace_back(near->costs), origin.costs, -1);
  }
  // Any scenario may come to matter, and chance keeps one from being overlooked at every step.
  std::vector<double> importance(leader_->costs.size());
  const double mean = simd::dot(slopes_, slopes_) / static_cast<double>(importance.size());
  for (std::size_t s = 0; s < importance.size(); ++s) {
    const double weight = mean > 0 ? slopes_[s] * slopes_[s] / mean : 0;
    importance[s] = (weight + tuning::least_importance) * (2 + random_.fraction());
  }
  kriging_.emplace(std::move(patterns), std::move(importance));
}

ObservedPlan Screens::observation_of(const Plan& plan, const Costs& costs, double doubt) const {
  const double first_stage = space_.program().first_stage.cost_of(plan);
  ObservedPlan made{{space_, plan}, simd::Vector(simd::padded(costs.size())), doubt};
  std::ranges::transform(costs, made.costs.begin(), [&](double cost) { return cost - first_stage; });
  return made;
}

void Screens::observe(ObservedPlan observation) {
  if (surrogate_) {
    surrogate_->add(observation);
    gauge_forecasts();
  }
  observations_.add(std::move(observation));
}

void Screens::note_costs(const Plan& plan, const Costs& costs) {
  if (!heats_.empty()) observe(observation_of(plan, costs));
}

/// Where each scenario goes its own way, an estimate is mostly the forecast again, and teaches nothing.
void Screens::note_estimate(const Plan& plan, const Costs& costs, const Kriging::Estimate& estimate) {
  if (!surrogate_ || kriging_->unexplained(estimate) > tuning::most_unexplained) return;
  const double unit = surrogate_->unit_variance();
  if (unit > 0)
    observe(observation_of(plan, costs, tuning::least_doubt + kriging_->variance(estimate) / unit));
}

void Screens::note_distribution(const Probabilities& distribution) {
  if (!heats_.empty()) appraiser_.remember(distribution);
}

void Screens::note_separation(const EvaluatedPlan& moved) {
  if (const std::optional<double> rate = forecasts_ ? appraiser_.rate_of(moved) : std::nullopt)
    observations_.add_rate(*rate);
}

double Screens::fixed_change(const Plan& plan) const {
  const FirstStage& first_stage = space_.program().first_stage;
  return first_stage.cost_of(plan) - first_stage.cost_of(leader_->plan);
}

Costs Screens::costs_after(const Plan& plan, const simd::Vector& change) const {
  const double fixed = fixed_change(plan);
  Costs costs = leader_->costs;
  for (std::size_t s = 0; s < costs.size(); ++s) costs[s] += fixed + change[s];
  return costs;
}

simd::Vector Screens::slopes_at(const CostProfile& costs, const Probabilities& distribution) const {
  simd::Vector slopes(simd::padded(costs.size()));
  std::ranges::copy(measure_.cost_slopes(costs, distribution), slopes.begin());
  return slopes;
}

/// Of the objective, from the variances of its tangent and of one scenario's cost. A quantile has no tangent
/// to speak of, and is as wrong as the one scenario at which it lies.
double Screens::standard_error(double of_tangent, double of_scenario) const {
  return std::sqrt(of_tangent) +
         (measure_.convex_in_costs() ? 0 : (1 - measure_.lambda()) * std::sqrt(of_scenario));
}

Screens::Prospect Screens::by_forecast(const Plan& plan, double errors) const {
  const auto [change, doubt] = surrogate_->forecast({space_, plan});
  const double objective = leader_->worst.objective;
  const double margin = errors * forecast_error_ * std::sqrt(doubt + tuning::least_doubt);
  return {
      appraiser_.appraise(CostProfile(costs_after(plan, change)), objective + margin).objective - objective,
      margin};
}

std::vector<Move> Screens::shortlist(std::span<const Move> moves, std::size_t count,
                                     const tuning::Margins& margins) const {
  std::vector<std::pair<double, std::size_t>> order(moves.size());
  parallel_ranges(moves.size(), tuning::forecasts_in_a_task, [&](std::size_t begin, std::size_t end) {
    workspace_.engine.deadline().check();
    for (std::size_t n = begin; n < end; ++n) {
      const auto [deficit, margin] = by_forecast(space_.moved(leader_->plan, moves[n]), margins.forecast);
      // A move of which less is known has more to gain, and more to teach.
      order[n] = {deficit - margin / 2, n};
    }
  });
  std::vector<Move> best(std::min(count, moves.size()));
  std::ranges::partial_sort(order, order.begin() + std::ssize(best));
  for (std::size_t n = 0; n < best.size(); ++n) best[n] = moves[order[n].second];
  return best;
}

bool Screens::has_a_chance(const Plan& plan, const tuning::Margins& margins) const {
  const auto [deficit, margin] = by_forecast(plan, margins.forecast);
  return deficit <= margin;
}

Screens::Prospect Screens::by_estimate(const Costs& costs, const Kriging::Estimate& estimate,
                                       double errors) const {
  const CostProfile profile(costs);
  const auto [objective, distribution] = appraiser_.appraise(profile);
  const double error = standard_error(kriging_->variance(estimate, slopes_at(profile, *distribution)),
                                      kriging_->variance(estimate));
  return {objective - leader_->worst.objective, errors * error + tie_tolerance(leader_->worst.objective)};
}

/// Stops as soon as it is above `enough`.
double Screens::deficit_by_separation(const Costs& costs, double enough) {
  evaluator_.evaluate({}, costs, *leader_, leader_->worst.objective + enough);
  appraiser_.remember(evaluator_.distribution());
  return evaluator_.bound() - leader_->worst.objective;
}

Screens::Standing Screens::race(const Plan& plan, Recourse& recourse, const tuning::Margins& margins) {
  if (heats_.empty()) return {};
  const double fixed = fixed_change(plan);
  Kriging::Estimate estimate{surrogate_ ? surrogate_->forecast({space_, plan}).change
                                        : simd::Vector(slopes_.size())};
  bool may_separate = workspace_.cheap_separation;
  Standing standing;
  for (const std::size_t count : heats_) {
    const std::span<const std::size_t> heat = kriging_->next(estimate, count);
    const std::optional<Costs> solved = recourse.evaluate(plan, heat);
    if (!solved) return {true, unlimited};
    for (std::size_t n = 0; n < heat.size(); ++n)
      kriging_->correct(estimate, (*solved)[n] - leader_->costs[heat[n]] - fixed);
    // A few scenarios that all show no change say little: the site may matter in others.
    if (count < tuning::least_silent_heat && std::sqrt(estimate.surprise) <= 1e-6 * std::abs(fixed)) continue;

    const bool last = count == heats_.back();
    const double errors = count == tuning::least_heat ? margins.least_heat
                          : last                      ? margins.last_heat
                                                      : margins.heat;
    const Costs costs = costs_after(plan, estimate.change);
    auto [deficit, margin] = by_estimate(costs, estimate, errors);
    // A move that would now be evaluated in full is first given a worst case of its own.
    if (deficit <= (last ? margin : -margin) && std::exchange(may_separate, false))
      deficit = std::max(deficit, deficit_by_separation(costs, margin));
    standing = {deficit > margin, deficit};
    if (standing.dropped) note_estimate(plan, costs, estimate);
    if (std::abs(deficit) > margin) break;
  }
  return standing;
}

}  // namespace depotwise
