// The operators of the paper's genetic algorithm. They change only the free centers.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "depotwise/core/model/plan.hpp"
#include "depotwise/core/runtime/random.hpp"

namespace depotwise {

/// Stochastic universal sampling: `count` evenly spaced pointers on a wheel, in shuffled order. The
/// population is ranked best first. Raw fitness can be negative and nearly equal, so a slice's width goes by
/// rank.
std::vector<std::size_t> sample_universally(std::size_t population, std::size_t count, Random& random);

/// Uniform crossover: the two plans exchange each center with probability ½.
void cross(Plan& a, Plan& b, std::span<const std::size_t> free, Random& random);

/// Flips each center with probability `rate`.
void mutate(Plan& plan, std::span<const std::size_t> free, double rate, Random& random);

}  // namespace depotwise
