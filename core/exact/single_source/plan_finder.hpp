// Turns the suggestions of the Lagrangian tree into plans, and challenges the incumbent with them.
#pragma once

#include <functional>
#include <map>
#include <span>

#include "depotwise/core/exact/single_source/suggestion.hpp"
#include "depotwise/core/runtime/random.hpp"
#include "depotwise/core/search/workspace.hpp"

namespace depotwise::location {

/// Every call may throw Interrupted.
class PlanFinder {
 public:
  /// The arguments must outlive the object.
  PlanFinder(const Workspace& workspace, const LocationProblem& problem, const DemandTable& table,
             Random& random);

  /// Takes each exact suggestion as it is, and descends from the others that may be worth it.
  void follow(std::span<const Suggestion> suggestions);
  /// Searches at length from the few suggestions whose depots have had the fewest such searches.
  void intensify(std::span<const Suggestion> suggestions);

  /// The least cost under the table's weights of any plan so far.
  [[nodiscard]] double least_cost() const { return least_cost_; }
  [[nodiscard]] std::size_t steps() const { return steps_; }

 private:
  /// What has been made of one set of depots.
  struct Record {
    Plan plan;
    double cost = unlimited;  ///< Under the table's weights.
    std::size_t searches = 0;
  };
  struct Attempt {
    Plan open;
    Plan plan;
    std::size_t steps = 0;
  };

  void descend(Attempt& attempt, Random& random, std::size_t kicks = 0) const;
  [[nodiscard]] Attempt search_from(const Suggestion& start, Random& random) const;
  void run(std::size_t count, const std::function<Attempt(std::size_t, Random&)>& make);
  [[nodiscard]] Attempt start_from(const Plan& open, const Assignment& assignment) const;

  const Workspace& workspace_;
  const LocationProblem& problem_;
  const DemandTable& table_;
  Random& random_;
  Recourse recourse_;
  std::map<Plan, Record> records_;
  double least_cost_ = unlimited;
  std::size_t steps_ = 0;
};

}  // namespace depotwise::location
