#include "depotwise/core/exact/single_source/ascent.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace depotwise::location {
namespace {

class VolumeAlgorithm {
 public:
  VolumeAlgorithm(Relaxation& relaxation, std::vector<double> multipliers)
      : relaxation_(relaxation),
        signed_(relaxation.problem().customers.size()),
        best_{relaxation.solve(multipliers), multipliers,
              std::vector<double>(relaxation.problem().depots.size()),
              std::vector<double>(relaxation.problem().pairings.size())},
        trial_(std::move(multipliers)),
        direction_(relaxation.subgradient().begin(), relaxation.subgradient().end()) {
    add_answer(1);
  }

  Ascent run(double cutoff, tuning::Climb climb, const Deadline& deadline) && {
    double reach = tuning::ascent_reach * typical_total();
    double stride = tuning::first_stride;
    double checked = best_.bound;
    int misses = 0;
    for (int step = 1; step <= climb.most_steps && best_.bound < cutoff; ++step) {
      deadline.check();
      if (!move(stride * std::min(cutoff - best_.bound, reach))) break;
      const double bound = relaxation_.solve(trial_);
      const double agreement = blend();
      if (bound > best_.bound) {
        best_.bound = bound;
        best_.multipliers = trial_;
        if (agreement >= 0) stride = std::min(2.0, stride * tuning::stride_growth);
        misses = 0;
      } else if (++misses % climb.misses == 0) {
        stride *= tuning::stride_decay;
      }
      if (step % climb.patience != 0) continue;
      // No gain at all may only mean that the steps are still too long.
      const bool stalled = best_.bound - checked < climb.least_gain * std::min(cutoff - best_.bound, reach);
      if (stalled && (best_.bound > checked || stride < tuning::first_stride / 4)) break;
      checked = best_.bound;
      reach = tuning::ascent_reach * typical_total();
    }
    for (double& openness : best_.openness) openness /= total_weight_;
    for (double& share : best_.shares) share /= total_weight_;
    return std::move(best_);
  }

 private:
  /// What the customers would pay in all if each paid the median, which no forbidding cost distorts.
  [[nodiscard]] double typical_total() const {
    std::vector<double> sizes;
    for (std::size_t m = 0; m < signed_; ++m) {
      if (best_.multipliers[m] != 0) sizes.push_back(std::abs(best_.multipliers[m]));
    }
    if (sizes.empty()) return 1;
    const auto middle = sizes.begin() + std::ssize(sizes) / 2;
    std::ranges::nth_element(sizes, middle);
    return *middle * static_cast<double>(sizes.size());
  }

  /// Whether the multiplier is at 0 and would have to go below it.
  [[nodiscard]] bool is_held(std::size_t m, double slope) const {
    return m >= signed_ && best_.multipliers[m] == 0 && slope < 0;
  }

  /// Steps as far as would gain `rise` if the bound were linear. Returns false at a maximum.
  bool move(double rise) {
    double length = 0;
    for (std::size_t m = 0; m < direction_.size(); ++m)
      length += is_held(m, direction_[m]) ? 0 : direction_[m] * direction_[m];
    if (length < 1e-12) return false;
    for (std::size_t m = 0; m < direction_.size(); ++m) {
      trial_[m] = best_.multipliers[m] + rise / length * direction_[m];
      if (m >= signed_) trial_[m] = std::max(trial_[m], 0.0);
    }
    return true;
  }

  /// Takes in as much of the new subgradient as makes the direction shortest, within limits. Returns the
  /// product of the two.
  double blend() {
    const std::span<const double> fresh = relaxation_.subgradient();
    double old_square = 0;
    double product = 0;
    double fresh_square = 0;
    for (std::size_t m = 0; m < direction_.size(); ++m) {
      if (is_held(m, direction_[m])) continue;
      old_square += direction_[m] * direction_[m];
      product += direction_[m] * fresh[m];
      fresh_square += fresh[m] * fresh[m];
    }
    const double distance = old_square - 2 * product + fresh_square;
    const double share =
        distance > 0 ? std::clamp((old_square - product) / distance, tuning::least_blend, tuning::most_blend)
                     : tuning::most_blend;
    for (std::size_t m = 0; m < direction_.size(); ++m) direction_[m] += share * (fresh[m] - direction_[m]);
    add_answer(total_weight_ * share / (1 - share));
    return product;
  }

  /// Newer answers get more weight, which spares a pass over the older ones.
  void add_answer(double weight) {
    total_weight_ += weight;
    for (std::size_t d = 0; d < best_.openness.size(); ++d)
      best_.openness[d] += relaxation_.open()[d] ? weight : 0;
    for (const Index pairing : relaxation_.taken()) best_.shares[pairing] += weight;
  }

  Relaxation& relaxation_;
  std::size_t signed_;  ///< The number of multipliers that may be negative.
  Ascent best_;
  std::vector<double> trial_;
  std::vector<double> direction_;
  double total_weight_ = 0;
};

}  // namespace

Ascent ascend(Relaxation& relaxation, std::vector<double> multipliers, double cutoff, tuning::Climb climb,
              const Deadline& deadline) {
  return VolumeAlgorithm(relaxation, std::move(multipliers)).run(cutoff, climb, deadline);
}

}  // namespace depotwise::location
