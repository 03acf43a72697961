#include "depotwise/core/search/appraiser.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "depotwise/core/search/tuning.hpp"

namespace depotwise {

void Appraiser::stand_on(const EvaluatedPlan& leader, double rate) {
  leaders_ = &leader.worst.distribution;
  leaders_slopes_ = measure_.probability_slopes(CostProfile(leader.costs), *leaders_);
  rate_ = rate;
}

void Appraiser::remember(const Probabilities& distribution) {
  if (std::ranges::find(distributions_, distribution) != distributions_.end()) return;
  if (distributions_.size() == tuning::distributions_remembered) distributions_.pop_back();
  distributions_.push_front(distribution);
}

/// Probabilities sum to 1, so what all the slopes have in common does not count.
double Appraiser::upset(const CostProfile& costs) const {
  const std::vector<double> slopes = measure_.probability_slopes(costs, *leaders_);
  const auto count = static_cast<double>(slopes.size());
  const double mean = std::reduce(slopes.begin(), slopes.end()) / count;
  const double leaders_mean = std::reduce(leaders_slopes_.begin(), leaders_slopes_.end()) / count;
  double change = 0;
  double size = 0;
  for (std::size_t s = 0; s < slopes.size(); ++s) {
    const double after = slopes[s] - mean;
    const double before = leaders_slopes_[s] - leaders_mean;
    change += (after - before) * (after - before);
    size += (after + before) * (after + before);
  }
  return size > 0 ? change / std::sqrt(size) : 0;
}

std::optional<double> Appraiser::rate_of(const EvaluatedPlan& plan) const {
  const CostProfile costs(plan.costs);
  const double added = std::max(0.0, plan.worst.objective - measure_.objective(costs, *leaders_));
  const double its_upset = upset(costs);
  return its_upset > 0 ? std::optional(added / its_upset) : std::nullopt;
}

Appraiser::Appraisal Appraiser::appraise(const CostProfile& costs, double enough) const {
  Appraisal tried{measure_.objective(costs, *leaders_), leaders_};
  const double extrapolated = tried.objective + (rate_ > 0 ? rate_ * upset(costs) : 0);
  for (const Probabilities& p : distributions_) {
    if (std::max(tried.objective, extrapolated) > enough) break;
    const double objective = measure_.objective(costs, p);
    if (objective > tried.objective) tried = {objective, &p};
  }
  return {std::max(tried.objective, extrapolated), tried.distribution};
}

}  // namespace depotwise
