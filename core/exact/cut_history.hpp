// Each scenario's cuts from the last few probes.
#pragma once

#include <deque>
#include <span>
#include <vector>

#include "depotwise/core/program/cut.hpp"

namespace depotwise {

class CutHistory {
 public:
  /// One for each scenario.
  void add(std::vector<Cut> cuts);

  /// Those added last. There must be some.
  [[nodiscard]] std::span<const Cut> newest() const { return probes_.back(); }

  /// Each scenario's highest cut at the point. Empty if there is no choice to make. Valid until the next
  /// `add`.
  [[nodiscard]] std::vector<const Cut*> highest_at(std::span<const double> point) const;

 private:
  std::deque<std::vector<Cut>> probes_;
};

}  // namespace depotwise
