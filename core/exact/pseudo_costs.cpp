#include "depotwise/core/exact/pseudo_costs.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace depotwise {

Branch Branch::narrow(Box& box, const Relaxation& relaxation, std::size_t variable, bool up) {
  const double value = relaxation.point[variable];
  const double below = std::clamp(std::floor(value), box.low[variable], box.high[variable] - 1);
  up ? box.low[variable] = below + 1 : box.high[variable] = below;
  return {variable, up, up ? below + 1 - value : value - below};
}

PseudoCosts::PseudoCosts(const Program& program)
    : sources_{static_cast<Index>(program.decisions().source_flags(0).first),
               static_cast<Index>(program.decisions().size())},
      has_sizes_(sources_.first > program.decisions().sites()) {
  const IndexRange suppliers{static_cast<Index>(program.chain.centers.size()),
                             static_cast<Index>(program.decisions().sites())};
  if (tuning::centers_for_suppliers_first * suppliers.size() <= suppliers.first) first_ = suppliers;
}

void PseudoCosts::learn(const Branch& branch, double rise) {
  if (!is_fractional(branch.distance)) return;
  Record& record = records_[2 * branch.variable + (branch.up ? 1 : 0)];
  record = {record.rise + rise, record.distance + std::max(branch.distance, tuning::least_branch_distance)};
}

std::size_t PseudoCosts::choose(const Node& node, const Relaxation& relaxation, double room,
                                MasterLp& master) {
  records_.resize(2 * relaxation.point.size());
  const auto rise = [&](std::size_t variable, bool up) {
    const Record& record = records_[2 * variable + (up ? 1 : 0)];
    if (record.distance == 0) {
      Box box = node.box;
      const Branch trial = Branch::narrow(box, relaxation, variable, up);
      learn(trial, std::clamp(master.sketch(box) - node.bound, 0.0, room));
    }
    const double fraction = relaxation.point[variable] - std::floor(relaxation.point[variable]);
    const double rate = record.distance == 0 ? 0 : record.rise / record.distance;
    return std::max(1e-6 * room, (up ? 1 - fraction : fraction) * rate);
  };

  std::size_t best = 0;
  double best_score = -1;
  const auto consider = [&](std::size_t first, std::size_t end) {
    for (std::size_t j = first; j < end; ++j) {
      if (node.box.low[j] == node.box.high[j]) continue;
      const double score = is_fractional(relaxation.point[j]) ? rise(j, true) * rise(j, false) : 0;
      // A count that is whole is never the choice: it need not bring the box nearer to one plan.
      if (score > best_score && (score > 0 || j < sources_.end))
        std::tie(best, best_score) = std::pair(j, score);
    }
  };
  consider(first_.first, first_.end);
  if (best_score <= 0) {
    consider(sources_.end, relaxation.point.size());
    if (best_score <= 0 || has_sizes_) consider(0, sources_.first);
  }
  if (best_score <= 0) consider(sources_.first, sources_.end);
  return best;
}

}  // namespace depotwise
