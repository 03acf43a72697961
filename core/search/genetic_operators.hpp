// The operators of the paper's genetic algorithm. They change only the free centers.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "depotwise/core/model/plan.hpp"
#include "depotwise/core/runtime/random.hpp"
#include "depotwise/core/search/plan_space.hpp"

namespace depotwise {

/// Stochastic universal sampling: `count` evenly spaced pointers on a wheel, in shuffled order. The
/// population is ranked best first. Raw fitness can be negative and nearly equal, so a slice's width goes by
/// rank.
std::vector<std::size_t> sample_universally(std::size_t population, std::size_t count, Random& random);

/// Crossover: the two plans exchange the given centers.
void exchange(Plan& a, Plan& b, std::span<const std::size_t> centers);
/// For uniform crossover: each center with probability ½.
std::vector<std::size_t> random_half(std::span<const std::size_t> free, Random& random);
/// For crossover of local optima: a center and its nearest rivals, so that what fits together stays together.
std::vector<std::size_t> random_region(const PlanSpace& space, Random& random);

/// Flips each center with probability `rate`.
void mutate(Plan& plan, std::span<const std::size_t> free, double rate, Random& random);

}  // namespace depotwise
