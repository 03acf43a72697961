// A few scenarios that stand in for all, and bound them from below.
//
// Under any plan, the second stage is convex in demands and capacities. So by Jensen's inequality a group of
// scenarios costs at least as much as its weighted mean does, and exactly as much if they share their duals.
// Scenarios are therefore grouped by the slopes of their cuts.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "depotwise/core/recourse/recourse.hpp"

namespace depotwise {

class MergedScenarios {
 public:
  /// Lane costs must not vary. `cuts` and `weights` have one entry for each scenario of the engine, which
  /// must outlive the object.
  MergedScenarios(const RecourseEngine& engine, std::span<const Cut> cuts, std::span<const double> weights,
                  std::size_t most_groups);

  /// By group, the sum of its scenarios' weights.
  [[nodiscard]] std::span<const double> weights() const { return weights_; }
  /// On the groups' means, in the strong form.
  [[nodiscard]] Recourse& recourse() { return recourse_; }

 private:
  std::vector<double> weights_;
  Scenarios scenarios_;
  Program program_;
  std::unique_ptr<SecondStage> stage_;
  RecourseEngine engine_;
  Recourse recourse_;
};

}  // namespace depotwise
