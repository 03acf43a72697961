#include "depotwise/core/search/surrogate.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "depotwise/core/search/tuning.hpp"

namespace depotwise {
namespace {

double plan_covariance(const Footprint& a, const Footprint& b) {
  constexpr tuning::Covariance shape = tuning::covariance;
  const double sites = shape.steps / (shape.steps + static_cast<double>(a.steps_to(b)));
  const double apart = std::abs(a.capacity() - b.capacity()) / shape.centers;
  const double capacity = (1 + apart) * std::exp(-apart);  // Matérn's, of order 3/2.
  return shape.level + sites + capacity * (shape.capacity + shape.both * sites);
}

}  // namespace

Surrogate::Surrogate(const ObservedPlan& origin) : origin_(origin.costs) {
  add(origin);
}

void Surrogate::add(const ObservedPlan& observation) {
  Row row{observation.footprint, observation.doubt == 0};
  Forecast expected = forecast(observation.footprint, row.factor);
  if (expected.doubt < 2 * tuning::least_doubt) return;
  row.inverse_diagonal = 1 / std::sqrt(expected.doubt + std::max(observation.doubt, tuning::least_doubt));
  row.error = std::move(expected.change);
  for (std::size_t s = 0; s < origin_.size(); ++s)
    row.error[s] = (observation.costs[s] - origin_[s] - row.error[s]) * row.inverse_diagonal;
  row.squared_error = simd::dot(row.error, row.error);
  rows_.push_back(std::move(row));
}

Surrogate::Forecast Surrogate::forecast(const Footprint& footprint) const {
  simd::Vector factor;
  return forecast(footprint, factor);
}

Surrogate::Forecast Surrogate::forecast(const Footprint& footprint, simd::Vector& factor) const {
  Forecast found{simd::Vector(origin_.size()), plan_covariance(footprint, footprint)};
  factor.assign(simd::padded(rows_.size()), 0);
  for (std::size_t n = 0; n < rows_.size(); ++n) {
    const Row& row = rows_[n];
    factor[n] =
        (plan_covariance(footprint, row.footprint) - simd::dot(row.factor, factor)) * row.inverse_diagonal;
    found.doubt -= factor[n] * factor[n];
    simd::add_scaled(found.change, row.error, factor[n]);
  }
  found.doubt = std::max(found.doubt, 0.0);
  return found;
}

/// The median, as a few plans far from the others are wrong by far more than the model allows.
double Surrogate::unit_variance() const {
  if (rows_.size() < tuning::least_observations) return unlimited;
  std::vector<double> errors(rows_.size() - 1);
  std::transform(rows_.begin() + 1, rows_.end(), errors.begin(),
                 [](const Row& row) { return row.squared_error; });
  const auto middle = errors.begin() + std::ssize(errors) / 2;
  std::ranges::nth_element(errors, middle);
  return *middle / static_cast<double>(origin_.size());
}

double Surrogate::unit_variance(const simd::Vector& weights) const {
  const double of_one = unit_variance();
  if (of_one == unlimited) return unlimited;
  double shares = 0;
  for (const Row& row : rows_) {
    if (row.squared_error > 0) shares += std::pow(simd::dot(row.error, weights), 2) / row.squared_error;
  }
  return of_one * static_cast<double>(origin_.size()) * shares / static_cast<double>(rows_.size() - 1);
}

std::vector<simd::Vector> Surrogate::errors(std::size_t most) const {
  std::vector<simd::Vector> found;
  for (const Row& row : rows_) {
    if (row.exact && found.size() < most) found.push_back(row.error);
  }
  return found;
}

}  // namespace depotwise
