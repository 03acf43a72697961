#include "depotwise/core/scenarios/distances.hpp"

#include <algorithm>
#include <cmath>

#include "depotwise/core/runtime/parallel.hpp"

namespace depotwise {

simd::Vector scenario_distances(const Scenarios& scenarios, const Deadline& deadline) {
  const std::size_t count = scenarios.size();
  const std::size_t width = scenarios.varying().size();
  const std::size_t z_stride = simd::padded(width);
  simd::Vector z(count * z_stride);
  const std::vector<double> packed = scenarios.standardised();
  for (std::size_t s = 0; s < count; ++s)
    std::copy_n(packed.data() + s * width, width, z.data() + s * z_stride);

  const std::size_t stride = simd::padded(count);
  simd::Vector distances(count * stride);
  parallel_ranges(count, 32, [&](std::size_t begin, std::size_t end) {
    for (std::size_t t = 0; t < end && width > 0; ++t) {
      deadline.check();
      for (std::size_t s = std::max(begin, t + 1); s < end; ++s) {
        const double squares = simd::squared_distance(&z[s * z_stride], &z[t * z_stride], z_stride);
        distances[s * stride + t] = distances[t * stride + s] =
            std::sqrt(squares / static_cast<double>(width));
      }
    }
  });
  return distances;
}

}  // namespace depotwise
