// Random choices that are the same on every platform, which the standard library's are not.
#pragma once

#include <boost/random/mersenne_twister.hpp>
#include <boost/random/uniform_01.hpp>
#include <boost/random/uniform_int_distribution.hpp>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

namespace depotwise {

class Random {
 public:
  explicit Random(std::uint64_t seed) : engine_(seed) {}

  /// The seed of an independent stream, for work that runs in parallel.
  std::uint64_t seed() { return engine_(); }
  double fraction() { return boost::random::uniform_01<double>()(engine_); }
  bool chance(double probability) { return fraction() < probability; }
  std::size_t below(std::size_t count) {
    return boost::random::uniform_int_distribution<std::size_t>(0, count - 1)(engine_);
  }

  template <class T>
  void shuffle(std::vector<T>& items) {
    for (std::size_t n = items.size(); n > 1; --n) std::swap(items[n - 1], items[below(n)]);
  }

 private:
  boost::random::mt19937_64 engine_;
};

/// `count` positions, in shuffled order, under evenly spaced pointers on a wheel whose slices are the sizes
/// of the weights. Each is drawn its expected number of times, to within one.
inline std::vector<std::size_t> sample_by_weight(std::span<const double> weights, std::size_t count,
                                                 Random& random) {
  double total = 0;
  for (const double weight : weights) total += std::abs(weight);
  const double spacing = total / static_cast<double>(count);
  std::vector<std::size_t> chosen;
  double pointer = spacing * random.fraction();
  for (std::size_t n = 0; n < weights.size(); ++n) {
    for (pointer -= std::abs(weights[n]); pointer < 0; pointer += spacing) chosen.push_back(n);
  }
  chosen.resize(count, chosen.empty() ? 0 : chosen.back());
  random.shuffle(chosen);
  return chosen;
}

}  // namespace depotwise
