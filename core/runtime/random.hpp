// Random choices that are the same on every platform, which the standard library's are not.
#pragma once

#include <boost/random/mersenne_twister.hpp>
#include <boost/random/uniform_01.hpp>
#include <boost/random/uniform_int_distribution.hpp>
#include <cstddef>
#include <cstdint>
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

}  // namespace depotwise
