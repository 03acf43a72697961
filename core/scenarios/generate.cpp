#include "depotwise/core/scenarios/generate.hpp"

#include <algorithm>
#include <boost/random/mersenne_twister.hpp>
#include <boost/random/normal_distribution.hpp>
#include <boost/random/uniform_real_distribution.hpp>
#include <cmath>
#include <numbers>
#include <numeric>
#include <utility>

namespace depotwise {
namespace {

struct SampleMoments {
  double mean;
  double variance;
};

SampleMoments moments_of(const std::vector<double>& sample) {
  const auto count = static_cast<double>(sample.size());
  const double mean = std::accumulate(sample.begin(), sample.end(), 0.0) / count;
  double squares = 0;
  for (const double value : sample) squares += (value - mean) * (value - mean);
  return {mean, squares / count};
}

/// Fills the sample with draws of mean 0 and variance 1. A lognormal's shape depends on `cv`, its stddev over
/// its mean.
void draw_standard(std::vector<double>& sample, Distribution distribution, double cv,
                   boost::random::mt19937_64& engine) {
  boost::random::normal_distribution<double> normal;
  boost::random::uniform_real_distribution<double> uniform(-std::numbers::sqrt3, std::numbers::sqrt3);
  const bool skewed = distribution == Distribution::lognormal && cv > 1e-100 && cv < 1e100;
  const double sigma = skewed ? std::sqrt(std::log1p(cv * cv)) : 0;
  for (double& value : sample) {
    value = distribution == Distribution::uniform ? uniform(engine) : normal(engine);
    if (skewed) value = std::expm1(sigma * value - sigma * sigma / 2) / cv;
  }
}

std::string describe_quantity(const Network& network, std::size_t quantity) {
  const auto [kind, item] = Quantities(network).place(quantity);
  switch (kind) {
    case QuantityKind::inbound_cost:
      return "the cost from " + network.suppliers[network.inbound[item].from].id + " to " +
             network.centers[network.inbound[item].to].id;
    case QuantityKind::outbound_cost:
      return "the cost from " + network.centers[network.outbound[item].from].id + " to " +
             network.customers[network.outbound[item].to].id;
    case QuantityKind::demand:
      return "the demand of " + network.customers[item].id;
    case QuantityKind::supplier_capacity:
      return "the capacity of " + network.suppliers[item].id;
    case QuantityKind::center_capacity:
      break;
  }
  return "the capacity of " + network.centers[item].id;
}

std::vector<std::size_t> uncertain_quantities(const Generator& generator, const std::vector<double>& means) {
  if (generator.count == 0)
    throw InputError("/uncertainty/generate/count", "out_of_range", "must be at least 1");
  if (generator.stddev.size() != means.size()) {
    throw InputError("/uncertainty/generate", "wrong_shape",
                     "needs one standard deviation for each quantity");
  }
  std::vector<std::size_t> uncertain;
  for (std::size_t quantity = 0; quantity < means.size(); ++quantity) {
    const double stddev = generator.stddev[quantity];
    if (!(stddev >= 0 && stddev <= largest_amount)) {
      throw InputError("/uncertainty/generate", "out_of_range",
                       "a standard deviation must lie between 0 and " + readable(largest_amount));
    }
    if (stddev > 0 && means[quantity] < unlimited) uncertain.push_back(quantity);
  }
  return uncertain;
}

}  // namespace

GeneratedScenarios generate_scenarios(const Network& network, const Generator& generator) {
  const std::vector<double> means = base_values(network);
  std::vector<std::size_t> uncertain = uncertain_quantities(generator, means);
  const bool match = generator.match_moments;
  boost::random::mt19937_64 engine(generator.seed);
  std::vector<double> table(generator.count * uncertain.size());
  std::vector<double> sample(generator.count);
  std::vector<std::size_t> distorted;
  for (std::size_t d = 0; d < uncertain.size(); ++d) {
    const double mean = means[uncertain[d]];
    const double stddev = generator.stddev[uncertain[d]];
    draw_standard(sample, generator.distribution, stddev / mean, engine);
    const SampleMoments drawn = match ? moments_of(sample) : SampleMoments{0, 1};
    const double scale = drawn.variance > 0 ? stddev / std::sqrt(drawn.variance) : 0;
    bool clipped = false;
    for (std::size_t s = 0; s < generator.count; ++s) {
      const double value = mean + scale * (sample[s] - drawn.mean);
      clipped |= value < 0;
      table[s * uncertain.size() + d] = sample[s] = std::clamp(value, 0.0, largest_amount);
    }
    const SampleMoments kept = moments_of(sample);
    if (match && clipped && (kept.mean > 1.01 * mean || kept.variance < 0.99 * stddev * stddev)) {
      distorted.push_back(uncertain[d]);
    }
  }

  std::vector<Warning> warnings;
  if (!distorted.empty()) {
    const std::string others =
        distorted.size() > 1 ? " and of " + readable(static_cast<double>(distorted.size() - 1)) + " more"
                             : "";
    warnings.push_back(
        {"clipped_scenarios",
         "Negative draws were raised to 0, which moved the mean or variance of " +
             describe_quantity(network, distorted.front()) + others +
             " by more than 1%. Use a smaller standard deviation, or the lognormal distribution."});
  }
  if (match && generator.count == 1 && !uncertain.empty()) {
    warnings.push_back(
        {"single_scenario",
         "One scenario has no spread, so the standard deviations had no effect. Raise `count`."});
  }
  return {Scenarios(network, std::move(uncertain), std::move(table), std::vector<double>(generator.count, 1)),
          std::move(warnings)};
}

}  // namespace depotwise
