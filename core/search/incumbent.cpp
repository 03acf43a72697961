#include "depotwise/core/search/incumbent.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace depotwise {

double tie_tolerance(double objective) {
  return std::isfinite(objective) ? 2 * Separation::full_precision * std::max(1.0, std::abs(objective)) : 0;
}

bool beats(const Plan& a, double value_a, const Plan& b, double value_b) {
  return std::abs(value_a - value_b) <= tie_tolerance(value_b) ? wins_tie(a, b) : value_a < value_b;
}

double relative_gap(double objective, double lower_bound) {
  return std::max(0.0, objective - lower_bound) / std::max(1.0, std::abs(objective));
}

Incumbent::Incumbent(const RiskMeasure& measure, std::shared_ptr<const AmbiguitySet> set,
                     std::span<const double> reference, const Deadline& deadline, const Control& control)
    : measure_(measure),
      deadline_(deadline),
      control_(control),
      origin_{.worst = {unlimited, {reference.begin(), reference.end()}}, .set = std::move(set)} {}

bool Incumbent::challenge(const Plan& plan, const Costs& costs) {
  return challenge(plan, costs, start(), deadline_);
}

bool Incumbent::challenge(const Appraisal& estimate) {
  return challenge(estimate.plan, estimate.costs, estimate, deadline_);
}

bool Incumbent::challenge(const Plan& plan, const Costs& costs, const Appraisal& from,
                          const Deadline& deadline) {
  if (best_ && best_->plan == plan) return false;
  std::optional<Appraisal> rival =
      Appraiser(measure_, deadline, Appraiser::Depth::exact).appraise(plan, costs, from, cutoff());
  if (!rival || (best_ && !beats(plan, rival->worst.objective, best_->plan, objective()))) return false;

  best_ = std::move(rival);
  history_.push_back({deadline_.elapsed(), progress_.generation, objective()});
  announce();
  return true;
}

void Incumbent::post_lead(const Appraisal& estimate) {
  const std::scoped_lock lock(mutex_);
  const double to_beat = lead_ ? lead_->worst.objective : objective();
  if (estimate.worst.objective >= to_beat - tie_tolerance(to_beat)) return;
  lead_ = estimate;
  announce();
}

void Incumbent::forget_lead() {
  lead_.reset();
}

void Incumbent::settle_lead(double seconds) {
  const std::optional<Appraisal> lead = std::exchange(lead_, std::nullopt);
  try {
    if (lead) challenge(lead->plan, lead->costs, *lead, Deadline({}, seconds));
  } catch (const Interrupted&) {
    // The incumbent stands.
  }
}

void Incumbent::count_plans(std::size_t count) {
  plans_ += count;
  const std::unique_lock lock(mutex_, std::try_to_lock);
  if (lock && report_due()) announce();
}

void Incumbent::begin(Phase phase) {
  progress_.phase = phase;
  announce();
}

void Incumbent::begin_generation(std::size_t generation) {
  progress_.generation = generation;
  announce();
}

void Incumbent::raise_bound(double lower_bound) {
  const bool first = !progress_.lower_bound;
  progress_.lower_bound = std::max(lower_bound, progress_.lower_bound.value_or(lower_bound));
  if (first || report_due()) announce();
}

bool Incumbent::report_due() const {
  constexpr double seconds_between_reports = 0.2;
  return deadline_.elapsed() > progress_.seconds + seconds_between_reports;
}

void Incumbent::announce() {
  progress_.seconds = deadline_.elapsed();
  progress_.plans_evaluated = plans_;
  if (const std::optional<Appraisal>& shown = lead_ ? lead_ : best_) {
    progress_.plan = shown->plan;
    progress_.objective = shown->worst.objective;
    if (progress_.lower_bound) {
      progress_.lower_bound = std::min(*progress_.lower_bound, *progress_.objective);
      progress_.gap = relative_gap(*progress_.objective, *progress_.lower_bound);
    }
  }
  if (control_.on_progress) control_.on_progress(progress_);
}

}  // namespace depotwise
