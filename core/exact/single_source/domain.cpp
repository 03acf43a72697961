#include "depotwise/core/exact/single_source/domain.hpp"

#include <algorithm>
#include <cmath>

namespace depotwise::location {

Domain::Domain(const LocationProblem& problem) : problem_(&problem), allowed_(problem.pairings.size(), true) {
  for (const LocationProblem::Depot& depot : problem.depots)
    states_.push_back(depot.forced ? std::optional(true) : std::nullopt);
}

std::vector<Index> Domain::choices() const {
  std::vector<Index> counts(problem_->customers.size());
  each_pairing([&](Index, const LocationProblem::Pairing& pairing) { ++counts[pairing.customer]; });
  return counts;
}

void Domain::require(Index pairing) {
  const Index customer = problem_->pairings[pairing].customer;
  for (const LocationProblem::Depot& depot : problem_->depots) {
    const auto own = std::span(problem_->pairings).subspan(depot.pairings.first, depot.pairings.size());
    const auto found = std::ranges::lower_bound(own, customer, {}, &LocationProblem::Pairing::customer);
    const auto p = static_cast<Index>(depot.pairings.first + (found - own.begin()));
    if (found != own.end() && found->customer == customer && p != pairing) forbid(p);
  }
}

Domain::Step Domain::apply(const Rule& rule) {
  double least = 0;
  for (const auto [depot, coefficient] : rule.terms)
    least += states_[depot].value_or(coefficient < 0) ? coefficient : 0;
  if (!within_rounding(least, rule.limit)) return Step::empty;
  Step step = Step::stable;
  for (const auto [depot, coefficient] : rule.terms) {
    if (states_[depot] || within_rounding(least + std::abs(coefficient), rule.limit)) continue;
    settle(depot, coefficient < 0);
    step = Step::changed;
  }
  return step;
}

Domain::Step Domain::apply_capacities() {
  const std::vector<Index> counts = choices();
  if (std::ranges::count(counts, 0) > 0) return Step::empty;
  const auto need = [&](const LocationProblem::Pairing& pairing) {
    return problem_->customers[pairing.customer].required;
  };
  Step step = Step::stable;
  std::vector<double> room;
  for (const LocationProblem::Depot& depot : problem_->depots) room.push_back(depot.capacity);
  each_pairing([&](Index, const LocationProblem::Pairing& pairing) {
    if (counts[pairing.customer] > 1) return;
    room[pairing.depot] -= need(pairing);
    if (!states_[pairing.depot]) step = Step::changed;
    settle(pairing.depot, true);
  });
  if (std::ranges::min(room) < 0) return Step::empty;
  each_pairing([&](Index p, const LocationProblem::Pairing& pairing) {
    if (counts[pairing.customer] == 1 || need(pairing) <= room[pairing.depot]) return;
    forbid(p);
    step = Step::changed;
  });
  return step;
}

bool Domain::propagate() {
  Step step = Step::changed;
  while (step == Step::changed) {
    step = Step::stable;
    for (const Rule& rule : problem_->rules) step = std::max(step, apply(rule));
    if (step != Step::empty) step = std::max(step, apply_capacities());
  }
  return step == Step::stable;
}

}  // namespace depotwise::location
