// The best plan of a run, and the run's account of itself to whoever is watching.
#pragma once

#include <atomic>
#include <cstddef>
#include <memory>
#include <mutex>
#include <optional>
#include <vector>

#include "depotwise/core/search/appraisal.hpp"
#include "depotwise/core/solver/result.hpp"

namespace depotwise {

/// Objectives closer than this are equal, and the tie goes by wins_tie.
double tie_tolerance(double objective);
/// Whether plan `a` at objective `value_a` is to be preferred to plan `b` at `value_b`.
bool beats(const Plan& a, double value_a, const Plan& b, double value_b);
double relative_gap(double objective, double lower_bound);

/// The incumbent's objective is always exact. It changes only between parallel steps, which keeps a run the
/// same on any number of threads; within a step, tasks may still post *leads*, so that a stop loses nothing.
class Incumbent {
 public:
  /// The arguments must outlive the object.
  Incumbent(const RiskMeasure& measure, std::shared_ptr<const AmbiguitySet> set,
            std::span<const double> reference, const Deadline& deadline, const Control& control);

  [[nodiscard]] const RiskMeasure& measure() const { return measure_; }
  [[nodiscard]] const std::optional<Appraisal>& best() const { return best_; }
  /// The best plan's objective, or infinity.
  [[nodiscard]] double objective() const { return best_ ? best_->worst.objective : unlimited; }
  /// A plan whose objective is above this can neither beat the best nor tie with it.
  [[nodiscard]] double cutoff() const { return objective() + tie_tolerance(objective()); }
  /// Where separations start: at the best plan's worst case, or at the reference distribution. It has no
  /// plan.
  [[nodiscard]] const Appraisal& start() const { return best_ ? *best_ : origin_; }
  [[nodiscard]] const std::vector<Improvement>& history() const { return history_; }
  [[nodiscard]] const Progress& progress() const { return progress_; }

  /// Separates the plan to the end, unless that shows it cannot win. Returns whether it is the new incumbent.
  bool challenge(const Plan& plan, const Costs& costs);
  /// The same for a plan whose separation has begun.
  bool challenge(const Appraisal& estimate);

  /// Notes a plan whose estimated objective may be the best. Any thread may call this.
  void post_lead(const Appraisal& estimate);
  void forget_lead();
  /// After a stop: challenges with the best lead, if that takes no more than `seconds`.
  void settle_lead(double seconds);

  /// Also reports progress, if that is due. Any thread may call this.
  void count_plans(std::size_t count);
  [[nodiscard]] std::size_t plans_evaluated() const { return plans_; }

  void begin(Phase phase);
  void begin_generation(std::size_t generation);
  void raise_bound(double lower_bound);

 private:
  bool challenge(const Plan& plan, const Costs& costs, const Appraisal& from, const Deadline& deadline);
  [[nodiscard]] bool report_due() const;
  void announce();

  const RiskMeasure& measure_;
  const Deadline& deadline_;
  const Control& control_;
  Appraisal origin_;
  std::optional<Appraisal> best_;
  std::vector<Improvement> history_;
  std::atomic<std::size_t> plans_ = 0;

  std::mutex mutex_;
  std::optional<Appraisal> lead_;
  Progress progress_;
};

}  // namespace depotwise
