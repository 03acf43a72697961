// Packs customers into given depots, where each is a knapsack.
//
// Where depots are nearly full, a descent seldom finds the few ways in which their customers fit. This search
// takes the best move even if it loses, and passes through overloads at a price for each depot, which rises
// while that depot is overloaded and falls whenever none is (Yagiura, Ibaraki and Glover). A move shifts up
// to three customers along a chain of depots, or exchanges one for two. It serves no customer in part.
#pragma once

#include <optional>
#include <span>

#include "depotwise/core/exact/single_source/location_problem.hpp"
#include "depotwise/core/runtime/random.hpp"

namespace depotwise::location {

struct TabuOutcome {
  std::optional<Assignment> best;  ///< The cheapest without an overload, if it met any.
  std::size_t steps = 0;
};

/// Moves customers only to the pairings of the `kernel`, and back. Throws Interrupted.
TabuOutcome tabu_search(const LocationProblem& problem, const Assignment& start,
                        std::span<const Index> kernel, Random& random, const Deadline& deadline);

}  // namespace depotwise::location
