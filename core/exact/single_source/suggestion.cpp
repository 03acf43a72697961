#include "depotwise/core/exact/single_source/suggestion.hpp"

#include <algorithm>
#include <map>

namespace depotwise::location {
namespace {

/// By customer, its pairings at open depots, the cheapest first.
std::vector<std::vector<Index>> pairings_at(const LocationProblem& problem, const Plan& open) {
  std::vector<std::vector<Index>> pairings(problem.customers.size());
  for (std::size_t d = 0; d < open.size(); ++d) {
    for (Index p = problem.depots[d].pairings.first; open[d] && p < problem.depots[d].pairings.end; ++p)
      pairings[problem.pairings[p].customer].push_back(p);
  }
  for (std::vector<Index>& own : pairings)
    std::ranges::stable_sort(own, {}, [&](Index p) { return problem.pairings[p].cost; });
  return pairings;
}

/// Each customer's cheapest pairings and those that the ascent took, but only the likeliest few from one
/// depot to another.
std::vector<Index> kernel_of(const LocationProblem& problem, const std::vector<std::vector<Index>>& pairings,
                             const Assignment& assignment, const Ascent& ascent) {
  const auto taken = [&](Index p) { return ascent.shares[p] > tuning::least_kernel_share; };
  std::map<std::pair<Index, Index>, std::vector<Index>> by_depots;
  for (std::size_t c = 0; c < pairings.size(); ++c) {
    for (std::size_t rank = 0; const Index p : pairings[c]) {
      if ((rank++ < 2 || taken(p)) && p != assignment[c])
        by_depots[{problem.pairings[assignment[c]].depot, problem.pairings[p].depot}].push_back(p);
    }
  }
  std::vector<Index> kernel;
  for (auto& [depots, moves] : by_depots) {
    std::ranges::stable_sort(moves, {}, [&](Index p) {
      const LocationProblem::Pairing& pairing = problem.pairings[p];
      return std::pair(taken(p) ? -ascent.shares[p] : 0,
                       pairing.cost - problem.pairings[assignment[pairing.customer]].cost);
    });
    moves.resize(std::min(moves.size(), tuning::kernel_width));
    kernel.insert(kernel.end(), moves.begin(), moves.end());
  }
  return kernel;
}

}  // namespace

std::optional<Suggestion> suggestion_of(const Relaxation& relaxation, const Ascent& ascent) {
  const LocationProblem& problem = relaxation.problem();
  if (broken_rule(problem.rules, relaxation.open()) != nullptr) return std::nullopt;
  Suggestion suggestion{relaxation.open(), relaxation.assignment()};
  suggestion.exact = relaxation.is_leaf() || (problem.knapsacks && relaxation.is_plan());
  if (suggestion.exact) return suggestion;

  const std::vector<std::vector<Index>> pairings = pairings_at(problem, suggestion.open);
  for (std::size_t c = 0; c < pairings.size(); ++c) {
    if (pairings[c].empty()) return std::nullopt;
    const Index most = std::ranges::max(pairings[c], {}, [&](Index p) { return ascent.shares[p]; });
    // A customer without a choice has no shares, and stays.
    if (ascent.shares[most] > 0 || !suggestion.open[problem.pairings[suggestion.assignment[c]].depot])
      suggestion.assignment[c] = most;
  }
  if (problem.knapsacks) suggestion.kernel = kernel_of(problem, pairings, suggestion.assignment, ascent);
  return suggestion;
}

}  // namespace depotwise::location
