// Mends a plan until it is worth evaluating.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "depotwise/core/recourse/recourse.hpp"
#include "depotwise/core/runtime/random.hpp"
#include "depotwise/core/search/plan_space.hpp"

namespace depotwise {

/// Changes sites at random, favouring capacity that is cheap, and then chooses sources, until the space
/// admits the plan and the feasibility cuts are at most 0. Returns false if it gave up.
bool repair(const PlanSpace& space, const RecourseEngine& engine, Plan& plan, std::span<const Cut> cuts,
            Random& random);

struct RepairRounds {
  std::size_t most_cuts = 0;    ///< That the rounds may add.
  bool first_as_it_is = false;  ///< Whether a plan that the space admits is tried before any repair.
};

/// Repairs the plan and tries it, until `serves` says that it serves every scenario. After a failure,
/// `serves` adds the plan's feasibility cut to `cuts`; without one there is nothing more to learn, and this
/// gives up.
bool repair_until_served(const PlanSpace& space, const RecourseEngine& engine, Plan& plan,
                         const std::vector<Cut>& cuts, Random& random, RepairRounds rounds,
                         const std::function<bool()>& serves);

}  // namespace depotwise
