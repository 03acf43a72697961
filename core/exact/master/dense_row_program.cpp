// The dual simplex method on a condensed tableau, with the long-step ratio test.
//
// Benders cuts have a slope on every site, and few of them bind at once. On such rows a vectorised tableau is
// several times as fast as a sparse factorisation. Each answer is checked against the rows as they were
// given; one that fails is worked out again from a fresh tableau, and then by Clp.
#include <algorithm>
#include <cmath>
#include <numeric>
#include <optional>
#include <utility>

#include "depotwise/core/exact/master/row_program.hpp"
#include "depotwise/core/model/network.hpp"
#include "depotwise/core/simd/kernels.hpp"

namespace depotwise {
namespace {

constexpr double least_tableau_entry = 1e-9;
/// A reduced cost may be this far on the wrong side, which lets the ratio test choose a larger pivot.
constexpr double dual_slack = 1e-10;

class DenseRowProgram final : public RowProgram {
 public:
  DenseRowProgram(std::size_t variables, double floor)
      : count_(variables), width_(simd::padded(variables)), floor_(floor), low_(variables), high_(variables) {
    low_.back() = floor;
    high_.back() = unlimited;
    restart();
  }

  void add(const LinearRow& row) override {
    Given& given = given_.emplace_back(Given{simd::Vector(width_), row.limit});
    for (std::size_t n = 0; n < row.columns.size(); ++n) given.entries[row.columns[n]] = row.values[n];
    append(given_.size() - 1);
  }

  [[nodiscard]] bool is_slack(int row) const override {
    return std::ranges::count(basics_, count_ + row, &Basic::id) > 0;
  }

  void remove(std::span<const int> rows) override {
    const auto renumber = [&](std::size_t& id) {
      if (id >= count_) id -= std::ranges::lower_bound(rows, static_cast<int>(id - count_)) - rows.begin();
    };
    std::erase_if(basics_, [&](const Basic& basic) {
      return basic.id >= count_ && std::ranges::binary_search(rows, static_cast<int>(basic.id - count_));
    });
    for (Basic& basic : basics_) renumber(basic.id);
    for (std::size_t& id : nonbasic_ids_) renumber(id);
    for (std::size_t n = rows.size(); n-- > 0;) given_.erase(given_.begin() + rows[n]);
  }

  Optimum solve(std::span<const double> low, std::span<const double> high) override {
    std::ranges::copy(low, low_.begin());
    std::ranges::copy(high, high_.begin());
    std::optional<Optimum> optimum = optimise();
    if (!optimum) {
      rebuild();
      optimum = optimise();
    }
    if (optimum) return std::move(*optimum);
    restart();
    return ask_clp(low, high);
  }

 private:
  struct Given {
    simd::Vector entries;
    double limit;
  };

  /// Ids below the number of variables are theirs, and the rows' slacks follow.
  struct Basic {
    std::size_t id;
    double value;
    simd::Vector rates;  ///< Of the value, with each nonbasic variable.
    double weight;       ///< Their squared length.
  };

  [[nodiscard]] double low(std::size_t id) const { return id < count_ ? low_[id] : 0; }
  [[nodiscard]] double high(std::size_t id) const { return id < count_ ? high_[id] : unlimited; }

  /// With every slack basic.
  void restart() {
    nonbasic_ids_.resize(count_);
    std::iota(nonbasic_ids_.begin(), nonbasic_ids_.end(), 0);
    nonbasic_values_ = low_;
    costs_.assign(width_, 0);
    costs_[count_ - 1] = 1;
    basics_.clear();
    for (std::size_t row = 0; row < given_.size(); ++row) append(row);
  }

  void append(std::size_t row) {
    const Given& given = given_[row];
    Basic slack{count_ + row, given.limit, simd::Vector(width_), 0};
    for (std::size_t c = 0; c < count_; ++c) {
      if (nonbasic_ids_[c] >= count_) continue;
      slack.rates[c] = -given.entries[nonbasic_ids_[c]];
      slack.value += slack.rates[c] * nonbasic_values_[c];
    }
    for (const Basic& basic : basics_) {
      if (basic.id >= count_ || given.entries[basic.id] == 0) continue;
      simd::subtract_scaled(slack.rates.data(), basic.rates.data(), given.entries[basic.id], width_);
      slack.value -= given.entries[basic.id] * basic.value;
    }
    slack.weight = simd::dot(slack.rates.data(), slack.rates.data(), width_);
    basics_.push_back(std::move(slack));
  }

  /// Pivots a fresh tableau to the same basis, or starts over if that is no longer dual feasible.
  void rebuild() {
    std::vector<bool> basic(count_ + given_.size());
    for (const Basic& each : basics_) basic[each.id] = true;
    const std::vector<double> before = point();
    restart();
    for (std::size_t c = 0; c < count_; ++c) {
      const auto size = [&](const Basic& row) { return basic[row.id] ? 0 : std::abs(row.rates[c]); };
      Basic& best = *std::ranges::max_element(basics_, {}, size);
      if (basic[c] && size(best) > least_tableau_entry) {
        exchange(best, c, 0);
      } else {
        move(c, std::clamp(before[c], low_[c], high_[c]));
      }
    }
    for (std::size_t c = 0; c < count_; ++c) {
      if (high(nonbasic_ids_[c]) == unlimited && costs_[c] < -100 * dual_slack) return restart();
    }
  }

  void move(std::size_t column, double value) {
    const double change = value - std::exchange(nonbasic_values_[column], value);
    if (change == 0) return;
    for (Basic& basic : basics_) basic.value += change * basic.rates[column];
  }

  /// The basic variable leaves at `bound`.
  void exchange(Basic& leaving, std::size_t column, double bound) {
    const double pivot = leaving.rates[column];
    move(column, nonbasic_values_[column] + (bound - leaving.value) / pivot);
    leaving.value = std::exchange(nonbasic_values_[column], bound);
    std::swap(leaving.id, nonbasic_ids_[column]);
    leaving.rates[column] = -1;
    for (double& rate : leaving.rates) rate *= -1 / pivot;
    leaving.weight = simd::dot(leaving.rates.data(), leaving.rates.data(), width_);
    const auto substitute = [&](simd::Vector& rates) {
      const double factor = -std::exchange(rates[column], 0);
      return simd::subtract_scaled(rates.data(), leaving.rates.data(), factor, width_);
    };
    for (Basic& basic : basics_) {
      if (&basic != &leaving && basic.rates[column] != 0) basic.weight = substitute(basic.rates);
    }
    substitute(costs_);
  }

  /// Nothing if the answer fails its check, or takes too long.
  std::optional<Optimum> optimise() {
    for (std::size_t c = 0; c < count_; ++c) {
      const std::size_t id = nonbasic_ids_[c];
      const bool up = std::abs(costs_[c]) > dual_slack ? costs_[c] < 0 : nonbasic_values_[c] >= high(id);
      move(c, up && high(id) < unlimited ? high(id) : low(id));
    }
    for (std::size_t pivots = 0; pivots < 200 + 20 * basics_.size(); ++pivots) {
      Basic* leaving = furthest_out();
      if (leaving == nullptr) return checked_optimum();
      const double bound = std::clamp(leaving->value, low(leaving->id), high(leaving->id));
      const std::optional<std::size_t> column = ratio_test(*leaving, bound);
      if (!column) return proves_infeasible(*leaving, bound) ? std::optional(Optimum()) : std::nullopt;
      exchange(*leaving, *column, bound);
    }
    return std::nullopt;
  }

  /// A variable is held far more closely than a row, whose entries are large.
  Basic* furthest_out() {
    Basic* furthest = nullptr;
    double furthest_score = 0;
    for (Basic& basic : basics_) {
      const double miss = std::max(low(basic.id) - basic.value, basic.value - high(basic.id));
      if (miss <= (basic.id < count_ ? tolerance / 100 : tolerance) ||
          miss * miss <= furthest_score * basic.weight)
        continue;
      furthest = &basic;
      furthest_score = miss * miss / std::max(basic.weight, 1e-30);
    }
    return furthest;
  }

  /// Flips variables to their other bounds for as long as the row is still broken, and returns the one to
  /// enter.
  std::optional<std::size_t> ratio_test(const Basic& leaving, double bound) {
    const double wanted = bound > leaving.value ? 1 : -1;
    ratios_.clear();
    for (std::size_t c = 0; c < count_; ++c) {
      const std::size_t id = nonbasic_ids_[c];
      const double side = nonbasic_values_[c] > low(id) ? -1 : 1;
      const double rate = wanted * side * leaving.rates[c];
      if (rate > least_tableau_entry && low(id) < high(id))
        ratios_.push_back({std::max(0.0, side * costs_[c]) / rate, rate, c});
    }
    const auto later = [](const Ratio& a, const Ratio& b) {
      return a.step > b.step || (a.step == b.step && a.rate < b.rate);
    };
    std::ranges::make_heap(ratios_, later);
    double miss = std::abs(bound - leaving.value);
    auto passed = ratios_.end();
    for (; passed != ratios_.begin(); std::pop_heap(ratios_.begin(), passed--, later)) {
      const std::size_t id = nonbasic_ids_[ratios_.front().column];
      miss -= ratios_.front().rate * (high(id) - low(id));
      if (miss <= tolerance / 100) break;
    }
    if (passed == ratios_.begin()) return std::nullopt;
    for (const Ratio& ratio : std::span(passed, ratios_.end())) {
      const std::size_t id = nonbasic_ids_[ratio.column];
      move(ratio.column, nonbasic_values_[ratio.column] > low(id) ? low(id) : high(id));
    }
    // Of those that nearly tie, Harris's rule takes the largest pivot.
    const std::span<const Ratio> left(ratios_.begin(), passed);
    double reach = unlimited;
    for (const Ratio& ratio : left) reach = std::min(reach, ratio.step + dual_slack / ratio.rate);
    return std::ranges::max_element(left, {},
                                    [&](const Ratio& ratio) { return ratio.step <= reach ? ratio.rate : 0; })
        ->column;
  }

  [[nodiscard]] std::vector<double> point() const {
    std::vector<double> values(count_);
    for (std::size_t c = 0; c < count_; ++c) {
      if (nonbasic_ids_[c] < count_) values[nonbasic_ids_[c]] = nonbasic_values_[c];
    }
    for (const Basic& basic : basics_) {
      if (basic.id < count_) values[basic.id] = basic.value;
    }
    return values;
  }

  /// By row, `sign` times the entry of its slack.
  [[nodiscard]] std::vector<double> multipliers(const simd::Vector& entries, double sign) const {
    std::vector<double> found(given_.size());
    for (std::size_t c = 0; c < count_; ++c) {
      if (nonbasic_ids_[c] >= count_) found[nonbasic_ids_[c] - count_] = std::max(0.0, sign * entries[c]);
    }
    return found;
  }

  /// The least that  weight × the last variable + Σ multiplier × (a·x − limit)  can be in the ranges, where
  /// the last variable is no more than `ceiling`.
  [[nodiscard]] double least_sum(std::span<const double> multipliers, double weight, double ceiling) const {
    simd::Vector slopes(width_);
    slopes[count_ - 1] = weight;
    double sum = 0;
    for (std::size_t row = 0; row < given_.size(); ++row) {
      if (multipliers[row] == 0) continue;
      simd::subtract_scaled(slopes.data(), given_[row].entries.data(), -multipliers[row], width_);
      sum -= multipliers[row] * given_[row].limit;
    }
    for (std::size_t j = 0; j + 1 < count_; ++j) sum += slopes[j] * (slopes[j] > 0 ? low_[j] : high_[j]);
    return slopes[count_ - 1] == 0 ? sum : sum + slopes[count_ - 1] * ceiling;
  }

  [[nodiscard]] std::optional<Optimum> checked_optimum() const {
    Optimum optimum{point(), multipliers(costs_, 1)};
    simd::Vector padded(width_);
    std::ranges::copy(optimum.point, padded.begin());
    const double level = optimum.point.back();
    const double margin = 10 * tolerance + 1e-12 * std::abs(level);
    const bool met = std::ranges::all_of(given_, [&](const Given& row) {
      return simd::dot(row.entries.data(), padded.data(), width_) <= row.limit + margin;
    });
    return met && least_sum(optimum.duals, 1, level) >= level - 10 * margin
               ? std::optional(std::move(optimum))
               : std::nullopt;
  }

  /// The last variable has no upper bound, so rows that hold it can have no part in the proof.
  [[nodiscard]] bool proves_infeasible(const Basic& row, double bound) const {
    std::vector<double> ray = multipliers(row.rates, bound > row.value ? -1 : 1);
    if (row.id >= count_) ray[row.id - count_] = 1;
    for (std::size_t n = 0; n < given_.size(); ++n) {
      if (given_[n].entries[count_ - 1] != 0) ray[n] = 0;
    }
    return least_sum(ray, 0, 0) > tolerance * std::accumulate(ray.begin(), ray.end(), 0.0);
  }

  Optimum ask_clp(std::span<const double> low, std::span<const double> high) const {
    const std::unique_ptr<RowProgram> clp = clp_row_program(count_, floor_);
    for (const Given& given : given_) {
      LinearRow row{.limit = given.limit};
      for (int j = 0; j < static_cast<int>(count_); ++j) {
        if (given.entries[j] == 0) continue;
        row.columns.push_back(j);
        row.values.push_back(given.entries[j]);
      }
      clp->add(row);
    }
    return clp->solve(low, high);
  }

  struct Ratio {
    double step;
    double rate;
    std::size_t column;
  };

  std::size_t count_;
  std::size_t width_;
  double floor_;
  std::vector<double> low_;
  std::vector<double> high_;
  std::vector<Given> given_;

  std::vector<Basic> basics_;
  std::vector<std::size_t> nonbasic_ids_;  ///< By column of the tableau, as are the next two.
  std::vector<double> nonbasic_values_;
  simd::Vector costs_;
  std::vector<Ratio> ratios_;
};

}  // namespace

std::unique_ptr<RowProgram> dense_row_program(std::size_t variables, double floor) {
  return std::make_unique<DenseRowProgram>(variables, floor);
}

}  // namespace depotwise
