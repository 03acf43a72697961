#include "depotwise/core/analysis/statistics.hpp"

#include <algorithm>
#include <boost/math/distributions/normal.hpp>
#include <boost/math/distributions/students_t.hpp>
#include <cmath>

#include "depotwise/core/robust/risk_measure.hpp"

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

double sample_objective(std::span<const Observation> costs, const Risk& risk) {
  double total = 0;
  for (const Observation& cost : costs) total += cost.weight;
  std::vector<double> values;
  Probabilities probabilities;
  for (const Observation& cost : costs) {
    values.push_back(cost.value);
    probabilities.push_back(cost.weight / total);
  }
  return make_risk_measure(risk)->objective(CostProfile(values), probabilities);
}

}  // namespace depotwise
