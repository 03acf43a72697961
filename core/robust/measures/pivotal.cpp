#include "depotwise/core/robust/measures/pivotal.hpp"

#include <algorithm>
#include <cmath>

#include "depotwise/core/robust/separation.hpp"

namespace depotwise {
namespace {

/// A tangent, at one pivot, of the highest expected charge among some corners of the set.
struct Support {
  double pivot;
  double value;
  double slope;
  std::size_t corner;
};

Support support_at(double pivot, const PivotalMeasure& measure, const CostProfile& costs,
                   const std::vector<Probabilities>& corners) {
  const std::vector<double> charges = measure.charges(costs, pivot);
  Support support{pivot, -unlimited, 0, 0};
  for (std::size_t n = 0; n < corners.size(); ++n) {
    const double value = expectation(corners[n], charges);
    if (value > support.value) support = {pivot, value, 0, n};
  }
  support.slope =
      (1 - measure.lambda()) * expectation(corners[support.corner], measure.penalty_slopes(costs, pivot));
  return support;
}

/// Solves the separation over the hull of the corners by Kelley's cutting planes. Offers the mixture that
/// attains the maximum, and returns the pivot that proves it.
double solve_on_hull(const PivotalMeasure& measure, Separation& separation,
                     const std::vector<Probabilities>& corners) {
  const CostProfile& costs = separation.costs();
  const double margin = 1e-3 * (costs.most() - costs.least());
  Support left = support_at(costs.least() - margin, measure, costs, corners);
  Support right = support_at(costs.most() + margin, measure, costs, corners);
  Support best = left;
  for (int step = 0; step < 200 && left.slope < right.slope; ++step) {
    const double ahead =
        (left.value - right.value + right.slope * (right.pivot - left.pivot)) / (right.slope - left.slope);
    const double floor = left.value + left.slope * ahead;
    const Support next =
        support_at(std::clamp(left.pivot + ahead, left.pivot, right.pivot), measure, costs, corners);
    if (next.value < best.value) best = next;
    if (best.value - floor <= separation.tolerance() / 4) break;
    (next.slope < 0 ? left : right) = next;
  }
  // The mixture whose two tangents sum to a level line is nowhere below their crossing.
  const double share =
      left.slope < right.slope ? std::clamp(left.slope / (left.slope - right.slope), 0.0, 1.0) : 0;
  separation.offer(mixture(corners[left.corner], corners[right.corner], share));
  return best.pivot;
}

}  // namespace

std::vector<double> PivotalMeasure::charges(const CostProfile& costs, double pivot) const {
  std::vector<double> values = penalties(costs, pivot);
  for (std::size_t s = 0; s < values.size(); ++s)
    values[s] = lambda() * (costs.origin() + costs[s]) + (1 - lambda()) * values[s];
  return values;
}

double PivotalMeasure::risk(const CostProfile& costs, std::span<const double> p) const {
  return expectation(p, penalties(costs, pivot(costs, p)));
}

std::vector<double> PivotalMeasure::probability_slopes(const CostProfile& costs,
                                                       std::span<const double> p) const {
  return charges(costs, pivot(costs, p));
}

void PivotalMeasure::separate(Separation& separation) const {
  const CostProfile& costs = separation.costs();
  std::vector<Probabilities> corners{separation.worst().distribution};
  for (double at = pivot(costs, corners.front()); !separation.settled();
       at = solve_on_hull(*this, separation, corners)) {
    const std::vector<double> values = charges(costs, at);
    const double known = support_at(at, *this, costs, corners).value;
    corners.push_back(separation.maximise(values));
    const double ceiling = expectation(corners.back(), values);
    if (ceiling <= separation.good_enough()) return;
    if (ceiling <= known + separation.tolerance() / 4 && corners.size() > 2) return;
  }
}

}  // namespace depotwise
