#include "depotwise/core/search/genetic_operators.hpp"

#include <algorithm>
#include <numeric>

namespace depotwise {

std::vector<std::size_t> sample_universally(std::size_t population, std::size_t count, Random& random) {
  std::vector<double> slices(population);
  std::iota(slices.rbegin(), slices.rend(), 1);
  return sample_by_weight(slices, count, random);
}

void exchange(Plan& a, Plan& b, std::span<const std::size_t> centers) {
  for (const std::size_t j : centers) Plan::swap(a[j], b[j]);
}

std::vector<std::size_t> random_half(std::span<const std::size_t> free, Random& random) {
  std::vector<std::size_t> centers;
  for (const std::size_t j : free) {
    if (random.chance(0.5)) centers.push_back(j);
  }
  return centers;
}

std::vector<std::size_t> random_region(const PlanSpace& space, Random& random) {
  const std::size_t middle = space.free()[random.below(space.free().size())];
  std::vector<std::size_t> region = space.rivals(middle);
  const std::size_t half = std::min(region.size(), space.free().size() / 2);
  region.resize(half - random.below(half / 2 + 1));
  region.push_back(middle);
  return region;
}

void mutate(Plan& plan, std::span<const std::size_t> free, double rate, Random& random) {
  for (const std::size_t j : free) {
    if (random.chance(rate)) plan[j].flip();
  }
}

}  // namespace depotwise
