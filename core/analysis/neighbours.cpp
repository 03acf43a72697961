// The studies of plans near the chosen one.
#include <algorithm>

#include "depotwise/core/analysis/conclusions.hpp"

namespace depotwise {
namespace {

/// The network with no rule left that keeps a center open.
Network free_to_close(Network network) {
  network.min_open = 0;
  for (Center& center : network.centers) {
    if (center.status == CenterStatus::open) center.status = CenterStatus::candidate;
  }
  return network;
}

std::optional<PricedPlan> replan_without(Workbench& bench, std::size_t center, const Plan& start,
                                         double time_share) {
  if (bench.pace.must_stop()) return std::nullopt;
  Network network = bench.network;
  network.centers[center].status = CenterStatus::closed;
  network.min_open = std::min(network.min_open, open_count(widest_plan(network)));
  SolverOptions options = bench.follow_up_options(time_share);
  options.initial_plans = {start};
  const Result result =
      Solver(network, bench.scenarios).solve(bench.question.objective, options, bench.pace.control(false));
  bench.pace.account(result, false);
  return result.best ? std::optional(priced_plan(*result.best)) : std::nullopt;
}

}  // namespace

std::optional<std::vector<PricedPlan>> next_best_plans(Workbench& bench, const Alternatives& study,
                                                       const Plan& chosen) {
  if (bench.pace.must_stop()) return std::nullopt;
  const Objective& objective = bench.question.objective;
  // The search may have run elsewhere, and the solver here must have met the plan to rank its neighbours.
  bench.solver().objective_of(objective, chosen, unlimited, bench.options(), bench.pace.stop_only());
  std::vector<PricedPlan> plans;
  for (const RankedPlan& ranked :
       bench.solver().best_plans(objective, study.count + 1, bench.options(), bench.pace.control(false))) {
    if (ranked.plan == chosen || plans.size() == study.count) continue;
    if (const std::optional<PricedPlan> priced = bench.price(objective, ranked.plan))
      plans.push_back(*priced);
  }
  return bench.pace.must_stop() && plans.empty() ? std::nullopt : std::optional(plans);
}

std::optional<std::vector<Closure>> price_closures(Workbench& bench, const Closures& study,
                                                   const Plan& chosen) {
  if (bench.pace.must_stop()) return std::nullopt;
  std::vector<Closure> closures;
  {
    const Network network = free_to_close(bench.network);
    Solver solver(network, bench.scenarios);
    for (std::size_t center = 0; center < chosen.size(); ++center) {
      if (!chosen[center]) continue;
      Plan plan = chosen;
      plan[center] = false;
      if (const auto priced = bench.price_with(solver, bench.question.objective, plan))
        closures.push_back({center, *priced});
    }
  }
  for (std::size_t n = 0; study.replan && n < closures.size(); ++n) {
    Closure& closure = closures[n];
    closure.replanned = replan_without(bench, closure.center, closure.without.plan,
                                       1.0 / static_cast<double>(closures.size() - n));
  }
  return closures;
}

}  // namespace depotwise
