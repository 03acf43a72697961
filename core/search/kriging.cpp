#include "depotwise/core/search/kriging.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>
#include <utility>

#include "depotwise/core/robust/ambiguity_set.hpp"
#include "depotwise/core/search/tuning.hpp"

namespace depotwise {
namespace {

void rescale(simd::Vector& vector, double factor) {
  for (double& value : vector) value *= factor;
}

/// Ledoit and Wolf's shrinkage, for patterns of length 1: the less alike they are, the less they say of the
/// next. It trusts a lone pattern fully, so a term is added that fades as they grow many.
double share_of_noise(std::span<const simd::Vector> patterns, std::size_t scenarios) {
  const auto count = static_cast<double>(patterns.size());
  double likeness = 1 / count;
  for (std::size_t n = 0; n < patterns.size(); ++n) {
    for (const simd::Vector& earlier : patterns.first(n))
      likeness += 2 * std::pow(simd::dot(patterns[n], earlier) / count, 2);
  }
  const double beyond_chance = std::max(likeness - 1 / static_cast<double>(scenarios), 1e-9);
  return std::clamp((1 - likeness) / (count * beyond_chance) + 1 / (2 * count * count), tuning::least_noise,
                    1 - tuning::least_noise);
}

}  // namespace

Kriging::Kriging(std::vector<simd::Vector> patterns, std::vector<double> importance)
    : patterns_(std::move(patterns)), importance_(std::move(importance)) {
  const std::size_t scenarios = importance_.size();
  // Any move may change all scenarios alike.
  std::fill_n(patterns_.emplace_back(simd::padded(scenarios)).begin(), scenarios, 1);
  std::erase_if(patterns_,
                [](const simd::Vector& pattern) { return !std::isnormal(simd::dot(pattern, pattern)); });
  for (simd::Vector& pattern : patterns_) rescale(pattern, 1 / std::sqrt(simd::dot(pattern, pattern)));
  noise_ = share_of_noise(patterns_, scenarios);
  left_.assign(scenarios, noise_);
  const double length =
      std::sqrt((1 - noise_) * static_cast<double>(scenarios) / static_cast<double>(patterns_.size()));
  for (simd::Vector& pattern : patterns_) {
    rescale(pattern, length);
    for (std::size_t s = 0; s < scenarios; ++s) left_[s] += pattern[s] * pattern[s];
  }
}

void Kriging::add_pivot() {
  std::size_t pivot = 0;
  for (std::size_t s = 0; s < left_.size(); ++s) {
    if (left_[s] * importance_[s] > left_[pivot] * importance_[pivot]) pivot = s;
  }
  simd::Vector column(patterns_.front().size());
  column[pivot] = noise_;
  for (const simd::Vector& pattern : patterns_) simd::add_scaled(column, pattern, pattern[pivot]);
  for (const simd::Vector& earlier : columns_) simd::add_scaled(column, earlier, -earlier[pivot]);
  rescale(column, 1 / std::sqrt(column[pivot]));
  for (const std::size_t s : order_) column[s] = 0;
  for (std::size_t s = 0; s < left_.size(); ++s) left_[s] -= column[s] * column[s];
  left_[pivot] = 0;
  order_.push_back(pivot);
  columns_.push_back(std::move(column));
  mean_left_.push_back(std::reduce(left_.begin(), left_.end()) / static_cast<double>(left_.size()));
}

void Kriging::order_the_rest() {
  std::vector<double> priority(left_.size());
  std::ranges::transform(left_, importance_, priority.begin(), std::multiplies<>());
  for (const std::size_t s : descending_order(priority)) {
    if (left_[s] != 0) order_.push_back(s);
  }
}

std::span<const std::size_t> Kriging::next(const Estimate& estimate, std::size_t count) {
  while (order_.size() < std::min(count, tuning::most_patterns)) add_pivot();
  if (order_.size() < count) order_the_rest();
  return std::span(order_).subspan(estimate.solved, count - estimate.solved);
}

void Kriging::correct(Estimate& estimate, double change) const {
  const std::size_t n = estimate.solved++;
  const std::size_t scenario = order_[n];
  const bool pivotal = n < columns_.size();
  const double correction =
      (change - estimate.change[scenario]) / (pivotal ? columns_[n][scenario] : std::sqrt(left_[scenario]));
  if (pivotal) simd::add_scaled(estimate.change, columns_[n], correction);
  estimate.change[scenario] = change;
  estimate.surprise += correction * correction;
}

double Kriging::unexplained(const Estimate& estimate) const {
  return mean_left_[std::min(estimate.solved, columns_.size())];
}

double Kriging::variance(const Estimate& estimate) const {
  return unexplained(estimate) * estimate.surprise / static_cast<double>(estimate.solved);
}

double Kriging::variance(const Estimate& estimate, simd::Vector weights) const {
  for (const std::size_t s : std::span(order_).first(estimate.solved)) weights[s] = 0;
  double left = noise_ * simd::dot(weights, weights);
  for (const simd::Vector& pattern : patterns_) left += std::pow(simd::dot(pattern, weights), 2);
  for (const simd::Vector& column : std::span(columns_).first(std::min(estimate.solved, columns_.size())))
    left -= std::pow(simd::dot(column, weights), 2);
  return std::max(left, 0.0) * estimate.surprise / static_cast<double>(estimate.solved);
}

}  // namespace depotwise
