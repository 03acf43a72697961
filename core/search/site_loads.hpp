// What the open sites of a plan carry once every customer is given to one of them, and what it costs where
// that is more than they can.
#pragma once

#include <span>
#include <vector>

#include "depotwise/core/program/demand_table.hpp"

namespace depotwise {

/// One demand, as a site would carry it.
struct Lot {
  Index demand = 0;
  Index customer = 0;
  double volume = 1;  ///< Of one unit.
  /// What a unit of its volume loses if it has to be left out; infinite if it cannot be.
  double margin = unlimited;
};

/// A site leaves out the lots of least margin first. What would lose more than the *penalty* counts as an
/// overload, at that cost for each unit of volume.
class SiteLoad {
 public:
  /// The table must outlive the object. `capacity` has an entry for each scenario.
  SiteLoad(const DemandTable& table, std::span<const double> capacity);

  struct Loss {
    double cost = 0;
    double overload = 0;
  };

  void add(std::span<const Lot> lots);
  void remove(std::span<const Lot> lots);
  /// Must follow any change, before the calls below.
  void update(double penalty);

  /// The expected loss.
  [[nodiscard]] const Loss& loss() const { return loss_; }
  /// The same if the lots of one customer left and those of another came. Either may be empty.
  [[nodiscard]] Loss loss_after(std::span<const Lot> leaving, std::span<const Lot> coming) const {
    return shed(leaving, coming, nullptr);
  }
  /// What the lots' room is worth at the margin. The loss is convex, so it changes by at least the rent of
  /// what comes less that of what leaves.
  [[nodiscard]] double rent(std::span<const Lot> lots) const;

 private:
  Loss shed(std::span<const Lot> leaving, std::span<const Lot> coming, double* prices) const;
  void count(simd::Vector& excess, std::span<const Lot> lots, double sign) const;

  const DemandTable& table_;
  simd::Vector empty_;     ///< The excess with no lots.
  simd::Vector excess_;    ///< By scenario, the load less the capacity.
  std::vector<Lot> lots_;  ///< By margin.
  double penalty_ = 0;
  Loss loss_;
  simd::Vector prices_;  ///< By scenario, what one more unit of capacity would take off the loss.
  mutable simd::Vector trial_;
  mutable std::vector<std::size_t> overfull_;
};

}  // namespace depotwise
