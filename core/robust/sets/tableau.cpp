#include "depotwise/core/robust/sets/tableau.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <utility>

#include "depotwise/core/model/network.hpp"

namespace depotwise {
namespace {

/// An equality whose remainder is below this share of its size adds nothing to the earlier ones.
constexpr double dependent_row = 1e-9;
/// Harris's ratio test lets a variable overstep by this much, to gain a choice of pivots.
constexpr double overstep = 1e-11;
constexpr double least_pivot = 1e-9;
constexpr double least_gain = 1e-11;
/// After this many steps without gain, columns are chosen in a scrambled order, which breaks any cycle.
constexpr std::size_t stall_limit = 200;

bool smaller_in_size(double a, double b) {
  return std::abs(a) < std::abs(b);
}

}  // namespace

Tableau::Tableau(std::span<const double> start, std::size_t most_rows)
    : length_(start.size()),
      stride_(simd::padded(most_rows)),
      rates_(length_ * stride_),
      value_(stride_),
      low_(stride_),
      high_(stride_),
      gain_(length_),
      length2_(length_) {
  for (std::size_t id = 0; id < length_; ++id) nonbasic_.push_back({id, start[id], 0, unlimited});
}

std::vector<double> Tableau::in_nonbasic_terms(std::span<const double> a) const {
  const auto entry = [&](std::size_t id) { return id < length_ ? a[id] : 0; };
  std::size_t rows = basic_.size();
  while (rows > 0 && basic_[rows - 1] >= length_) --rows;
  simd::Vector on_basic(simd::padded(rows));
  std::transform(basic_.begin(), basic_.begin() + static_cast<std::ptrdiff_t>(rows), on_basic.begin(), entry);
  std::vector<double> rates(dimension());
  for (std::size_t c = 0; c < dimension(); ++c) {
    rates[c] = entry(nonbasic_[c].id) + simd::dot(column(c), on_basic.data(), on_basic.size());
  }
  return rates;
}

void Tableau::append_row(std::span<const double> rates, double reach) {
  const std::size_t row = basic_.size();
  for (std::size_t c = 0; c < dimension(); ++c) column(c)[row] = rates[c];
  basic_.push_back(length_ + ranges_);
  low_[row] = -reach;
  high_[row] = reach;
}

bool Tableau::add_equality(std::span<const double> a) {
  const std::vector<double> rates = in_nonbasic_terms(a);
  const auto largest = std::max_element(rates.begin(), rates.end(), smaller_in_size);
  const double size = std::abs(*std::max_element(a.begin(), a.end(), smaller_in_size));
  if (largest == rates.end() || std::abs(*largest) <= dependent_row * size) return false;

  // The new row's own variable is fixed, so once it is nonbasic its column can go.
  const auto c = static_cast<std::size_t>(largest - rates.begin());
  append_row(rates, 0);
  pivot(basic_.size() - 1, c);
  std::swap_ranges(column(c), column(c + 1), column(dimension() - 1));
  nonbasic_[c] = nonbasic_.back();
  nonbasic_.pop_back();
  return true;
}

void Tableau::add_range(std::span<const double> a, double reach) {
  append_row(in_nonbasic_terms(a), reach);
  ++ranges_;
}

void Tableau::seal() {
  const std::size_t stride = simd::padded(basic_.size());
  simd::Vector rates(dimension() * stride);
  for (std::size_t c = 0; c < dimension(); ++c) {
    std::copy_n(column(c), stride, &rates[c * stride]);
    length2_[c] = simd::dot(column(c), column(c), stride);
  }
  rates_ = std::move(rates);
  stride_ = stride;
}

std::vector<double> Tableau::all_values() const {
  std::vector<double> values(length_ + ranges_);
  for (std::size_t row = 0; row < basic_.size(); ++row) values[basic_[row]] = value_[row];
  for (const Variable& variable : nonbasic_) values[variable.id] = variable.value;
  return values;
}

std::vector<double> Tableau::point() const {
  std::vector<double> x = all_values();
  x.resize(length_);
  return x;
}

double Tableau::aim(std::span<const double> objective) {
  gain_ = in_nonbasic_terms(objective);
  stalled_ = 0;
  const std::vector<double> x = point();
  double value = 0;
  for (std::size_t id = 0; id < length_; ++id) value += objective[id] * x[id];
  return value;
}

std::optional<std::size_t> Tableau::entering_column() const {
  std::optional<std::size_t> best;
  double best_score = 0;
  for (std::size_t c = 0; c < dimension(); ++c) {
    const Variable& variable = nonbasic_[c];
    const double room = gain_[c] > 0 ? variable.high - variable.value : variable.value - variable.low;
    const double slope2 = gain_[c] * gain_[c] / (1 + length2_[c]);
    const double score =
        stalled_ < stall_limit ? slope2 : static_cast<double>(1 + (c + 1) * stalled_ * 2654435761U % 65521);
    if (score > best_score && slope2 > least_gain * least_gain && room > 4 * overstep) {
      best = c;
      best_score = score;
    }
  }
  return best;
}

std::optional<double> Tableau::step() {
  const std::optional<std::size_t> entering = entering_column();
  if (!entering) return std::nullopt;
  Variable& variable = nonbasic_[*entering];
  const double* const rates = column(*entering);
  const double sign = gain_[*entering] > 0 ? 1 : -1;
  const double reach = simd::longest_step(value_.data(), rates, sign, low_.data(), high_.data(), overstep,
                                          least_pivot, stride_);

  double distance = sign > 0 ? variable.high - variable.value : variable.value - variable.low;
  std::optional<std::size_t> leaving;
  if (distance > reach) {
    // Of the rows that block within reach, take the one with the largest pivot.
    double largest = least_pivot;
    for (std::size_t row = 0; row < basic_.size(); ++row) {
      const double size = std::abs(rates[row]);
      const double up = high_[row] - value_[row];
      const double down = value_[row] - low_[row];
      if (std::min(up, down) > reach * size || size <= largest) continue;
      const double room = sign * rates[row] > 0 ? up : down;
      if (room > reach * size) continue;
      leaving = row;
      largest = size;
      distance = std::max(room, 0.0) / size;
    }
  }
  if (distance == unlimited) throw std::logic_error("the ambiguity set has lost its bounds");

  const double gain = distance * std::abs(gain_[*entering]);
  stalled_ = distance > overstep ? 0 : stalled_ + 1;
  variable.value += sign * distance;
  simd::subtract_scaled(value_.data(), rates, -sign * distance, stride_);
  if (leaving) pivot(*leaving, *entering);
  return gain;
}

void Tableau::pivot(std::size_t row, std::size_t entering) {
  const std::size_t rows = simd::padded(basic_.size());
  double* const source = column(entering);
  const double inverse = 1 / source[row];
  source[row] = 0;
  // Sweeping back and forth starts each pivot on the columns that the last one left in the cache.
  const bool backwards = ++pivots_ % 2 == 0;
  for (std::size_t n = 0; n < dimension(); ++n) {
    const std::size_t c = backwards ? dimension() - 1 - n : n;
    const double factor = column(c)[row] * inverse;
    if (factor == 0) continue;
    column(c)[row] = -factor;
    length2_[c] = simd::subtract_scaled(column(c), source, factor, rows);
    gain_[c] -= factor * gain_[entering];
  }
  source[row] = 1;
  for (std::size_t r = 0; r < rows; ++r) source[r] *= inverse;
  length2_[entering] = simd::dot(source, source, rows);
  gain_[entering] *= inverse;

  Variable& variable = nonbasic_[entering];
  std::swap(variable.id, basic_[row]);
  std::swap(variable.value, value_[row]);
  std::swap(variable.low, low_[row]);
  std::swap(variable.high, high_[row]);
}

simd::Vector Tableau::basic_values_at(std::span<const double> values) const {
  simd::Vector basic = value_;
  for (std::size_t c = 0; c < dimension(); ++c) {
    simd::subtract_scaled(basic.data(), column(c), nonbasic_[c].value - values[nonbasic_[c].id], stride_);
  }
  return basic;
}

double Tableau::residual(const Tableau& origin) const {
  const std::vector<double> values = all_values();
  const simd::Vector implied = origin.basic_values_at(values);
  double worst = 0;
  for (std::size_t row = 0; row < basic_.size(); ++row) {
    worst = std::max(worst, std::abs(implied[row] - values[origin.basic_[row]]));
  }
  return worst;
}

void Tableau::refactorise(const Tableau& origin) {
  const std::vector<double> values = all_values();
  std::vector<bool> is_basic(values.size());
  for (const std::size_t id : basic_) is_basic[id] = true;
  *this = origin;
  for (std::size_t c = 0; c < dimension(); ++c) {
    if (!is_basic[nonbasic_[c].id]) continue;
    std::optional<std::size_t> best;
    for (std::size_t row = 0; row < basic_.size(); ++row) {
      if (!is_basic[basic_[row]] && (!best || smaller_in_size(column(c)[*best], column(c)[row]))) best = row;
    }
    // A column with no sound pivot stays nonbasic, between its bounds.
    if (best && std::abs(column(c)[*best]) > least_pivot) pivot(*best, c);
  }
  value_ = basic_values_at(values);
  for (Variable& variable : nonbasic_) variable.value = values[variable.id];
}

}  // namespace depotwise
