#include "depotwise/core/exact/single_source/plan_finder.hpp"

#include <algorithm>

#include "depotwise/core/exact/single_source/tabu_search.hpp"
#include "depotwise/core/runtime/parallel.hpp"
#include "depotwise/core/search/sourcing.hpp"

namespace depotwise::location {

PlanFinder::PlanFinder(const Workspace& workspace, const LocationProblem& problem, const DemandTable& table,
                       Random& random)
    : workspace_(workspace), problem_(problem), table_(table), random_(random), recourse_(workspace.engine) {}

PlanFinder::Attempt PlanFinder::start_from(const Plan& open, const Assignment& assignment) const {
  return {open, problem_.plan_of(workspace_.space, open, assignment)};
}

void PlanFinder::descend(Attempt& attempt, Random& random, std::size_t kicks) const {
  Sourcing sourcing(workspace_.space, table_, attempt.plan, workspace_.engine.deadline());
  sourcing.improve(random, kicks);
  attempt.plan = sourcing.plan();
  attempt.steps += sourcing.steps();
}

/// Makes the attempts side by side, and evaluates them in order.
void PlanFinder::run(std::size_t count, const std::function<Attempt(std::size_t, Random&)>& make) {
  std::vector<Attempt> attempts(count);
  const std::uint64_t seed = random_.seed();
  parallel_each(count, [&](std::size_t n) {
    Random random(seed + n);
    attempts[n] = make(n, random);
  });
  for (Attempt& attempt : attempts) {
    steps_ += attempt.steps;
    Record& record = records_[attempt.open];
    if (attempt.plan == record.plan || !workspace_.space.admits(attempt.plan)) continue;
    workspace_.incumbent.count_plans(1);
    steps_ += static_cast<std::size_t>(static_cast<double>(table_.scenarios()) *
                                       workspace_.engine.stage().effort() / tuning::step_effort);
    const std::optional<Costs> costs = recourse_.anchor(attempt.plan);
    if (!costs) continue;
    workspace_.archive.add(attempt.plan, *costs);
    workspace_.incumbent.challenge(attempt.plan, *costs);
    const double cost = expectation(std::span(table_.weights).first(costs->size()), *costs);
    least_cost_ = std::min(least_cost_, cost);
    if (cost < record.cost) record = {std::move(attempt.plan), cost, record.searches};
  }
}

void PlanFinder::follow(std::span<const Suggestion> suggestions) {
  std::vector<const Suggestion*> fresh;
  for (const Suggestion& suggestion : suggestions) {
    // Knapsacks are too tight for a second descent to find much.
    if (records_.try_emplace(suggestion.open).second || suggestion.exact || !problem_.knapsacks)
      fresh.push_back(&suggestion);
  }
  run(fresh.size(), [&](std::size_t n, Random& random) {
    Attempt attempt = start_from(fresh[n]->open, fresh[n]->assignment);
    if (!fresh[n]->exact) descend(attempt, random);
    return attempt;
  });
}

PlanFinder::Attempt PlanFinder::search_from(const Suggestion& start, Random& random) const {
  TabuOutcome packed;
  if (problem_.knapsacks)
    packed = tabu_search(problem_, start.assignment, start.kernel, random, workspace_.engine.deadline());
  Attempt attempt = start_from(start.open, packed.best.value_or(start.assignment));
  attempt.steps = packed.steps;
  descend(attempt, random, problem_.knapsacks ? 0 : tuning::sourcing_kicks);
  return attempt;
}

void PlanFinder::intensify(std::span<const Suggestion> suggestions) {
  std::vector<const Suggestion*> starts;
  for (const Suggestion& suggestion : suggestions) {
    if (!suggestion.exact) starts.push_back(&suggestion);
  }
  std::ranges::stable_sort(starts, {}, [&](const Suggestion* start) {
    const Record& record = records_[start->open];
    return std::pair(record.searches, record.cost);
  });
  starts.resize(std::min(starts.size(), tuning::searches_at_once));
  for (const Suggestion* start : starts) ++records_[start->open].searches;
  run(starts.size(), [&](std::size_t n, Random& random) { return search_from(*starts[n], random); });
}

}  // namespace depotwise::location
