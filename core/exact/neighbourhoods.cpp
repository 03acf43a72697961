#include "depotwise/core/exact/neighbourhoods.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace depotwise {
namespace {

std::vector<std::size_t> flags_of_site(const Decisions& decisions, std::size_t site) {
  std::vector<std::size_t> flags{site};
  const Decisions::Flags sizes = decisions.size_flags(site);
  for (std::size_t flag = sizes.first; flag < sizes.end(); ++flag) flags.push_back(flag);
  return flags;
}

}  // namespace

Box Neighbourhoods::draw(Box whole, const Decisions& decisions, const Plan& plan,
                         std::span<const double> optimum, Random& random) const {
  // Each site waits for an exponential time, at the rate of its weight, and the first to arrive are free.
  std::vector<std::pair<double, std::size_t>> arrivals;
  for (std::size_t site = 0; site < decisions.sites(); ++site) {
    double weight = plan[site] ? tuning::least_weight_of_an_open_site : 0;
    for (const std::size_t flag : flags_of_site(decisions, site))
      weight = std::max(weight, plan[flag] ? 1 - optimum[flag] : optimum[flag]);
    arrivals.emplace_back(weight > 0 ? -std::log1p(-random.fraction()) / weight : unlimited, site);
  }
  std::ranges::sort(arrivals);
  for (double place = 0; const auto& [time, site] : arrivals) {
    if (place++ < freed_ && time < unlimited) continue;
    for (const std::size_t flag : flags_of_site(decisions, site))
      whole.low[flag] = whole.high[flag] = plan[flag] ? 1 : 0;
  }
  return whole;
}

void Neighbourhoods::adapt(bool finished) {
  freed_ = std::clamp(finished ? freed_ * tuning::freed_growth : freed_ / tuning::freed_growth,
                      tuning::least_freed_sites, tuning::most_freed_sites);
}

}  // namespace depotwise
