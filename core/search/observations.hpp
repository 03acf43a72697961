// What a search has seen of plans' scenario costs, kept for the estimates that screen its moves.
#pragma once

#include <cstdint>
#include <deque>
#include <vector>

#include "depotwise/core/search/plan_space.hpp"
#include "depotwise/core/simd/kernels.hpp"

namespace depotwise {

/// What the estimates see of a plan: its sites, and not its sources.
class Footprint {
 public:
  Footprint(const PlanSpace& space, const Plan& plan);

  /// Opening or closing a site is one step, and a swap or a change of size is two.
  [[nodiscard]] std::size_t steps_to(const Footprint& other) const;
  /// That of the free centers that are open, in average centers.
  [[nodiscard]] double capacity() const { return capacity_; }

 private:
  std::vector<std::uint64_t> words_;  ///< A bit for each way to open each free site.
  double capacity_ = 0;
};

struct ObservedPlan {
  Footprint footprint;
  simd::Vector costs;  ///< Of the second stage, by scenario, padded.
  double doubt = 0;    ///< The variance of an estimate's error, on the Surrogate's scale. 0 if it is exact.
};

/// Only the latest are kept. Safe to read from many threads while none writes.
class Observations {
 public:
  Observations() = default;
  /// `earlier` ones count as its own, and must outlive it.
  explicit Observations(const Observations* earlier) : earlier_(earlier), rates_(earlier->rates_) {}

  void add(ObservedPlan observation);
  /// Notes what a separation added: see Appraiser.
  void add_rate(double rate);
  void absorb(Observations&& later);

  enum class Among { all, exact };
  /// Nearest first, and then newest first. Valid until the next change.
  [[nodiscard]] std::vector<const ObservedPlan*> nearest(const Footprint& footprint, std::size_t count,
                                                         Among among) const;
  /// A rate that most of the latest separations have reached, or 0 if there were too few.
  [[nodiscard]] double usual_rate() const;

 private:
  const Observations* earlier_ = nullptr;
  std::deque<ObservedPlan> kept_;
  std::deque<double> rates_;
};

}  // namespace depotwise
