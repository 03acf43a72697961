#include "depotwise/core/analysis/statistics.hpp"

#include <algorithm>
#include <boost/math/distributions/normal.hpp>
#include <boost/math/distributions/students_t.hpp>
#include <boost/random/mersenne_twister.hpp>
#include <boost/random/uniform_int_distribution.hpp>
#include <cmath>
#include <numeric>

namespace depotwise {
namespace {

template <class Function>
double weighted_mean(std::span<const Observation> sample, const Function& of_value) {
  double sum = 0;
  double weight = 0;
  for (const Observation& observation : sample) {
    sum += observation.weight * of_value(observation.value);
    weight += observation.weight;
  }
  return sum / weight;
}

double effective_size(std::span<const Observation> sample) {
  const double largest = std::ranges::max(sample, {}, &Observation::weight).weight;
  double sum = 0;
  double squares = 0;
  for (const Observation& observation : sample) {
    sum += observation.weight / largest;
    squares += std::pow(observation.weight / largest, 2);
  }
  return sum * sum / squares;
}

/// The largest cost that is reached or passed with a probability of at least `tail`.
double upper_quantile(std::vector<Observation>& costs, double tail) {
  std::ranges::sort(costs, std::greater<>(), &Observation::value);
  double total = 0;
  for (const Observation& cost : costs) total += cost.weight;
  double reached = 0;
  for (const Observation& cost : costs) {
    reached += cost.weight / total;
    if (reached >= tail - 1e-9) return cost.value;
  }
  return costs.back().value;
}

double sample_risk(std::vector<Observation>& costs, double mean, const Risk& risk) {
  if (risk.measure == Measure::cvar || risk.measure == Measure::value_at_risk) {
    const double level = upper_quantile(costs, 1 - risk.alpha);
    const double excess = weighted_mean(costs, [&](double cost) { return std::max(cost - level, 0.0); });
    return risk.measure == Measure::cvar ? level + excess / (1 - risk.alpha) : level;
  }
  const double squares = weighted_mean(costs, [&](double cost) {
    return cost > mean || risk.measure == Measure::variance ? std::pow(cost - mean, 2) : 0;
  });
  return risk.measure == Measure::semi_deviation ? std::sqrt(squares) : squares;
}

}  // namespace

SampleSummary summarise(std::span<const Observation> sample, double confidence) {
  const double mean = weighted_mean(sample, std::identity());
  SampleSummary summary{.mean = {mean}, .lowest = std::ranges::min(sample, {}, &Observation::value).value};
  const double size = effective_size(sample);
  if (size < 1.5) return summary;

  const double variance = weighted_mean(sample, [&](double value) { return std::pow(value - mean, 2); });
  summary.stddev = std::sqrt(variance * size / (size - 1));
  summary.standard_error = summary.stddev / std::sqrt(size);
  const double t = quantile(complement(boost::math::students_t(size - 1), (1 - confidence) / 2));
  summary.mean.low = mean - t * summary.standard_error;
  summary.mean.high = mean + t * summary.standard_error;
  return summary;
}

Estimate proportion(std::span<const Observation> sample, double confidence) {
  const double share = weighted_mean(sample, std::identity());
  const double size = effective_size(sample);
  const double z = quantile(complement(boost::math::normal(), (1 - confidence) / 2));
  const double middle = (size * share + z * z / 2) / (size + z * z);
  const double half_width = z * std::sqrt(size * share * (1 - share) + z * z / 4) / (size + z * z);
  return {share, std::clamp(middle - half_width, 0.0, share), std::clamp(middle + half_width, share, 1.0)};
}

double sample_objective(std::vector<Observation> costs, const Risk& risk) {
  const double mean = weighted_mean(costs, std::identity());
  return risk.lambda * mean + (1 - risk.lambda) * sample_risk(costs, mean, risk);
}

std::vector<std::size_t> shuffled_indexes(std::size_t count, std::uint64_t seed) {
  std::vector<std::size_t> indexes(count);
  std::iota(indexes.begin(), indexes.end(), 0);
  boost::random::mt19937_64 engine(seed);
  for (std::size_t n = count; n > 1; --n) {
    std::swap(indexes[n - 1],
              indexes[boost::random::uniform_int_distribution<std::size_t>(0, n - 1)(engine)]);
  }
  return indexes;
}

}  // namespace depotwise
