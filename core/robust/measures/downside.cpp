#include "depotwise/core/robust/measures/downside.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "depotwise/core/robust/separation.hpp"

namespace depotwise {
namespace {

/// The branch and bound on the mean. The corners of the set met so far tell which multipliers could still
/// close an interval, so an interval that must be split costs no maximisation at all.
class MeanSearch {
 public:
  MeanSearch(const DownsideMeasure& measure, Separation& separation)
      : measure_(measure), separation_(separation), costs_(separation.costs()) {}

  void run() {
    remember(separation_.worst().distribution);
    const double most = remember(separation_.maximise_aside(costs_.values()));
    if (separation_.settled()) return;
    const double least = remember(separation_.maximise_aside(costs_.map(std::negate<>())));
    narrowest_ = 1e-11 * (costs_.most() - costs_.least());
    search({least, std::max(least, most)});
  }

 private:
  using Interval = std::array<double, 2>;

  struct Corner {
    Probabilities p;
    double mean;
  };

  /// The multipliers that no known corner refutes, and the corners that set the two limits.
  struct Multipliers {
    double least = -unlimited;
    double most = unlimited;
    std::size_t below = 0;
    std::size_t above = 0;
  };

  double remember(Probabilities p) {
    const double mean = costs_.mean(p);
    const auto same = [&](const Corner& corner) { return corner.mean == mean && corner.p == p; };
    if (std::none_of(corners_.begin(), corners_.end(), same)) corners_.push_back({std::move(p), mean});
    return mean;
  }

  void search(Interval interval) {
    if (separation_.settled()) return;
    const double middle = (interval[0] + interval[1]) / 2;
    if (interval[1] - interval[0] <= narrowest_) {
      // The mean cannot move, as when the cost is linear in pinned moments, and a multiplier would price
      // noise.
      separation_.maximise(spread_and_mean(middle, 0));
    } else if (!close(interval)) {
      search({middle, interval[1]});
      search({interval[0], middle});
    }
  }

  /// Tries to show that the interval holds nothing worse than is known.
  bool close(Interval interval) {
    constexpr int most_attempts = 40;
    for (int attempt = 0; attempt < most_attempts && !separation_.settled(); ++attempt) {
      const double width = interval[1] - interval[0];
      const auto rise_needed = [](const Multipliers& left, const Multipliers& right) {
        return std::max(0.0, right.least - left.most);
      };
      const Multipliers free_left = multipliers(interval[0], interval, 0);
      const Multipliers free_right = multipliers(interval[1], interval, 0);
      // The multiplier may rise across the interval by twice what the known corners force on it.
      const double rise = 2 * rise_needed(free_left, free_right);
      const double bulge = rise * width / 4;
      Multipliers left = rise > 0 ? multipliers(interval[0], interval, bulge) : free_left;
      Multipliers right = rise > 0 ? multipliers(interval[1], interval, bulge) : free_right;
      if (left.least > left.most || right.least > right.most || rise_needed(left, right) > rise) {
        const double before = separation_.good_enough();
        offer_edge(free_left.below, free_left.above, interval);
        offer_edge(free_right.below, free_right.above, interval);
        if (separation_.worst().objective <= before) return false;
        continue;
      }
      left.least = std::clamp(right.least - rise, left.least, left.most);
      const double at_left = choose(left);
      right.most = std::clamp(at_left + rise, right.least, right.most);
      if (holds_at(interval[0], at_left, interval, bulge) &&
          holds_at(interval[1], choose(right), interval, bulge))
        return true;
    }
    return separation_.settled();
  }

  bool holds_at(double end, double multiplier, Interval interval, double bulge) {
    Probabilities p = separation_.maximise(spread_and_mean(end, multiplier));
    const double bound = costs_.squared_excess(p, end) + multiplier * (costs_.mean(p) - end) + bulge;
    const bool holds = bound <= allowed(end, interval, separation_.good_enough());
    remember(std::move(p));
    return holds;
  }

  [[nodiscard]] std::vector<double> spread_and_mean(double level, double multiplier) const {
    return costs_.map(
        [=](double cost) { return std::max(cost - level, 0.0) * (cost - level) + multiplier * cost; });
  }

  /// A(mean) for the given objective.
  [[nodiscard]] DownsideMeasure::Tangent allowance(double mean, double objective) const {
    const double lambda = measure_.lambda();
    const auto [spread, slope] =
        measure_.spread_of_risk((objective - lambda * (costs_.origin() + mean)) / (1 - lambda));
    return {spread, -slope * lambda / (1 - lambda)};
  }

  [[nodiscard]] double allowed(double end, Interval interval, double objective) const {
    const double middle = (interval[0] + interval[1]) / 2;
    const auto [spread, slope] = allowance(middle, objective);
    return spread + slope * (end - middle);
  }

  [[nodiscard]] Multipliers multipliers(double end, Interval interval, double bulge) const {
    // Asking for half the tolerance here leaves the other half for rounding, so a known corner never refutes.
    const double spread =
        allowed(end, interval, separation_.good_enough() - separation_.tolerance() / 2) - bulge;
    Multipliers open;
    for (std::size_t n = 0; n < corners_.size(); ++n) {
      const double room = spread - costs_.squared_excess(corners_[n].p, end);
      const double lever = corners_[n].mean - end;
      if (lever == 0 && room < 0) return {0, -1, n, n};
      if (lever > 0 && room / lever < open.most) open = {open.least, room / lever, open.below, n};
      if (lever < 0 && room / lever > open.least) open = {room / lever, open.most, n, open.above};
    }
    return open;
  }

  /// The multiplier that makes the worst known p stationary asks the least of the set and of the arithmetic,
  /// so stay near it. Where it is refuted, go as far again beyond the limit.
  [[nodiscard]] double choose(const Multipliers& open) const {
    const WorstCase& worst = separation_.worst();
    const double mean = costs_.mean(worst.distribution);
    const double natural =
        -allowance(mean, worst.objective).slope - 2 * costs_.excess(worst.distribution, mean);
    const double nearest = std::clamp(natural, open.least, open.most);
    const double half = (open.most - open.least) / 2;
    return nearest + std::clamp(nearest - natural, -half, half);
  }

  /// The maximum often lies on an edge of the set, between a corner of lower mean and one of higher.
  void offer_edge(std::size_t below, std::size_t above, Interval interval) {
    const Corner& a = corners_[below];
    const Corner& b = corners_[above];
    if (a.mean >= b.mean) return;
    const auto share = [&](double mean) { return std::clamp((mean - a.mean) / (b.mean - a.mean), 0.0, 1.0); };
    separation_.offer_mixtures(a.p, b.p, share(interval[0]), share(interval[1]));
  }

  const DownsideMeasure& measure_;
  Separation& separation_;
  const CostProfile& costs_;
  std::vector<Corner> corners_;
  double narrowest_ = 0;
};

}  // namespace

double DownsideMeasure::risk(const CostProfile& costs, std::span<const double> p) const {
  return risk_of_spread(costs.squared_excess(p, costs.mean(p))).value;
}

std::vector<double> DownsideMeasure::probability_slopes(const CostProfile& costs,
                                                        std::span<const double> p) const {
  const double mean = costs.mean(p);
  const double excess = costs.excess(p, mean);
  const double weight = (1 - lambda()) * risk_of_spread(costs.squared_excess(p, mean)).slope;
  return costs.map([&](double cost) {
    return lambda() * cost + weight * (std::max(cost - mean, 0.0) * (cost - mean) - 2 * excess * cost);
  });
}

std::vector<double> DownsideMeasure::cost_slopes(const CostProfile& costs, std::span<const double> p) const {
  const double mean = costs.mean(p);
  const double excess = costs.excess(p, mean);
  const double weight = (1 - lambda()) * risk_of_spread(costs.squared_excess(p, mean)).slope;
  std::vector<double> slopes =
      costs.map([&](double cost) { return lambda() + 2 * weight * (std::max(cost - mean, 0.0) - excess); });
  for (std::size_t s = 0; s < slopes.size(); ++s) slopes[s] *= p[s];
  return slopes;
}

void DownsideMeasure::separate(Separation& separation) const {
  MeanSearch(*this, separation).run();
}

}  // namespace depotwise
