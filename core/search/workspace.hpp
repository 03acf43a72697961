// What a search and a proof work with.
#pragma once

#include "depotwise/core/search/archive.hpp"
#include "depotwise/core/search/incumbent.hpp"
#include "depotwise/core/search/plan_space.hpp"

namespace depotwise {

struct Workspace {
  const PlanSpace& space;
  RecourseEngine& engine;
  Incumbent& incumbent;
  Archive& archive;
  bool costly_separation = false;
  bool cheap_separation = false;  ///< Beside the second stage of one plan.
};

}  // namespace depotwise
