// The largest cost that is reached or passed with probability 1 − α.
//
// For one level L, the worst p is the one of highest mean h(L) among those with enough mass at or above L.
// That mean falls as the level rises, so one level's answer bounds all the levels above it, and a bisection
// visits few.
#include <algorithm>
#include <optional>
#include <utility>

#include "depotwise/core/robust/measures/measures.hpp"
#include "depotwise/core/robust/separation.hpp"

namespace depotwise {
namespace {

/// Probabilities are compared within this.
constexpr double mass_tolerance = 1e-9;

/// The least mass that fills the tail.
double enough_mass(double tail) {
  return std::max(tail - mass_tolerance, tail / 2);
}

class LevelSearch {
 public:
  LevelSearch(Separation& separation, double lambda, double tail)
      : separation_(separation),
        costs_(separation.costs()),
        lambda_(lambda),
        tail_(tail),
        levels_(costs_.values().begin(), costs_.values().end()) {
    std::sort(levels_.begin(), levels_.end());
    levels_.erase(std::unique(levels_.begin(), levels_.end()), levels_.end());
  }

  void run() {
    corners_ = {separation_.worst().distribution, separation_.maximise(costs_.values())};
    search(0, levels_.size(), costs_.mean(corners_.back()));
  }

 private:
  /// A corner's mass at or above the level in hand, and its mean.
  struct Point {
    std::size_t corner;
    double mass;
    double mean;
  };

  [[nodiscard]] bool worthwhile(double mean, double level) const {
    return costs_.origin() + lambda_ * mean + (1 - lambda_) * level > separation_.good_enough();
  }

  /// Searches the levels from `first` up to `end`, where h is at most `ceiling`.
  void search(std::size_t first, std::size_t end, double ceiling) {
    while (first < end && !worthwhile(ceiling, levels_[first])) ++first;
    if (first == end || separation_.settled()) return;
    const std::size_t middle = (first + end) / 2;
    if (const std::optional<double> mean = highest_mean(levels_[middle], ceiling))
      search(middle + 1, end, *mean);
    search(first, middle, ceiling);
  }

  /// A bound on h(level) that is exact if the level is worthwhile, or nothing if no p has enough mass there.
  std::optional<double> highest_mean(double level, double ceiling) {
    const std::vector<double> reaches = costs_.map([=](double cost) { return cost >= level ? 1.0 : 0.0; });
    const auto point = [&](std::size_t n) {
      return Point{n, expectation(corners_[n], reaches), costs_.mean(corners_[n])};
    };
    const auto lighter = [](const Point& a, const Point& b) { return a.mass < b.mass; };
    std::vector<Point> points;
    for (std::size_t n = 0; n < corners_.size(); ++n) points.push_back(point(n));
    const auto add = [&](Probabilities p) {
      corners_.push_back(std::move(p));
      return points.emplace_back(point(corners_.size() - 1));
    };

    if (std::max_element(points.begin(), points.end(), lighter)->mass < tail_)
      add(separation_.maximise(reaches, tail_ + mass_tolerance));
    const double most_mass = std::max_element(points.begin(), points.end(), lighter)->mass;
    if (most_mass < enough_mass(tail_)) return std::nullopt;
    // Corners often have exactly the mass asked for. Asking for a trace less keeps rounding from deciding.
    const double needed = std::min(tail_, most_mass) * (1 - 1e-11);

    // Price the mass at the slope of the best known edge, until no corner lies above that edge.
    while (worthwhile(ceiling, level) && !separation_.settled()) {
      const auto [light, heavy] = best_edge(points, needed);
      const double share = heavy.mass > light.mass ? (needed - light.mass) / (heavy.mass - light.mass) : 1;
      separation_.offer(mixture(corners_[light.corner], corners_[heavy.corner], share));
      const double price = price_between(light, heavy);
      const Point next = add(
          separation_.maximise(costs_.map([&](double cost) { return cost + (cost >= level ? price : 0); })));
      const double bound = next.mean + price * (next.mass - needed);
      ceiling = std::min(ceiling, bound);
      if (bound <= light.mean + share * (heavy.mean - light.mean) + separation_.tolerance() + 1e-14 * price)
        break;
    }
    return ceiling;
  }

  /// The two points whose mixture has the highest mean with the needed mass; twice the same if one does
  /// alone.
  static std::pair<Point, Point> best_edge(const std::vector<Point>& points, double needed) {
    // Walks down the upper hull from its peak, toward more mass.
    Point heavy = *std::max_element(points.begin(), points.end(),
                                    [](const Point& a, const Point& b) { return a.mean < b.mean; });
    Point light = heavy;
    while (heavy.mass < needed) {
      light = heavy;
      double gentlest = unlimited;
      for (const Point& point : points) {
        if (point.mass <= light.mass || price_between(light, point) >= gentlest) continue;
        gentlest = price_between(light, point);
        heavy = point;
      }
    }
    return {light, heavy};
  }

  /// The mean that is given up for each unit of mass.
  static double price_between(const Point& light, const Point& heavy) {
    return heavy.mass > light.mass ? std::max(0.0, light.mean - heavy.mean) / (heavy.mass - light.mass) : 0;
  }

  Separation& separation_;
  const CostProfile& costs_;
  double lambda_;
  double tail_;
  std::vector<double> levels_;
  std::vector<Probabilities> corners_;
};

class ValueAtRisk final : public RiskMeasure {
 public:
  using RiskMeasure::RiskMeasure;

  [[nodiscard]] double risk(const CostProfile& costs, std::span<const double> p) const override {
    return costs.origin() + costs[costs.upper_quantile(p, enough_mass(tail()))];
  }

  /// The quantile moves in steps, so this is the slope of a smoothed one: mass above the level raises it by
  /// the tail's mean excess per unit of the tail.
  [[nodiscard]] std::vector<double> probability_slopes(const CostProfile& costs,
                                                       std::span<const double> p) const override {
    const double level = costs[costs.upper_quantile(p, enough_mass(tail()))];
    const double rate = costs.excess(p, level) / (tail() * tail());
    return costs.map(
        [&](double cost) { return lambda() * cost + (cost >= level ? (1 - lambda()) * rate : 0); });
  }

  /// Smoothed too: any scenario may become the quantile.
  [[nodiscard]] std::vector<double> cost_slopes(const CostProfile&,
                                                std::span<const double> p) const override {
    return {p.begin(), p.end()};
  }
  [[nodiscard]] bool convex_in_costs() const override { return false; }

  void separate(Separation& separation) const override { LevelSearch(separation, lambda(), tail()).run(); }

  /// A quantile never falls when costs rise, so it is at least the fixed cost plus the floor's quantile.
  [[nodiscard]] Minorant minorant(const CostProfile& costs, std::span<const double> p,
                                  const CostProfile& floor) const override {
    return {RiskMeasure::minorant(costs, p, floor).weights, 1 - lambda(), (1 - lambda()) * risk(floor, p)};
  }
};

}  // namespace

std::unique_ptr<RiskMeasure> value_at_risk(const Risk& risk) {
  return std::make_unique<ValueAtRisk>(risk);
}

}  // namespace depotwise
