#include "depotwise/core/exact/cut_history.hpp"

#include <algorithm>

#include "depotwise/core/model/network.hpp"
#include "depotwise/core/search/tuning.hpp"

namespace depotwise {

void CutHistory::add(std::vector<Cut> cuts) {
  const std::size_t slopes = cuts.size() * cuts.front().slopes.size();
  probes_.push_back(std::move(cuts));
  if (probes_.size() >
      std::clamp<std::size_t>(tuning::slopes_recombined / slopes, 1, tuning::probes_recombined))
    probes_.pop_front();
}

std::vector<const Cut*> CutHistory::highest_at(std::span<const double> point) const {
  if (probes_.size() < 2 || probes_.front().size() < 2) return {};
  const std::vector<std::size_t> support = support_of(point);
  std::vector<double> heights(probes_.front().size(), -unlimited);
  std::vector<const Cut*> highest(heights.size());
  for (const std::vector<Cut>& cuts : probes_) {
    for (std::size_t s = 0; s < cuts.size(); ++s) {
      const double height = cuts[s].at(point, support);
      if (height <= heights[s]) continue;
      heights[s] = height;
      highest[s] = &cuts[s];
    }
  }
  return highest;
}

}  // namespace depotwise
