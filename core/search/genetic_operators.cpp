#include "depotwise/core/search/genetic_operators.hpp"

namespace depotwise {

std::vector<std::size_t> sample_universally(std::size_t population, std::size_t count, Random& random) {
  const auto size = static_cast<double>(population);
  const double spacing = size * (size + 1) / 2 / static_cast<double>(count);
  std::vector<std::size_t> chosen;
  double pointer = spacing * random.fraction();
  for (std::size_t rank = 0; rank < population; ++rank) {
    for (pointer -= size - static_cast<double>(rank); pointer < 0; pointer += spacing) chosen.push_back(rank);
  }
  chosen.resize(count, population - 1);
  random.shuffle(chosen);
  return chosen;
}

void cross(Plan& a, Plan& b, std::span<const std::size_t> free, Random& random) {
  for (const std::size_t j : free) {
    if (random.chance(0.5)) Plan::swap(a[j], b[j]);
  }
}

void mutate(Plan& plan, std::span<const std::size_t> free, double rate, Random& random) {
  for (const std::size_t j : free) {
    if (random.chance(rate)) plan[j].flip();
  }
}

}  // namespace depotwise
