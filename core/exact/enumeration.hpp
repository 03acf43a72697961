// Settles a small network by visiting every plan.
#pragma once

#include <cstddef>
#include <span>

#include "depotwise/core/recourse/cuts.hpp"
#include "depotwise/core/search/explorer.hpp"

namespace depotwise {

/// The most free centers whose plans may be enumerated.
inline constexpr std::size_t most_enumerated_centers = 24;

/// Challenges the incumbent with every feasible plan, except those that one of `bounds`, which are cuts on
/// the objective, shows to be worse. Returns the number priced. Throws Interrupted.
std::size_t enumerate_plans(const Workspace& workspace, std::span<const Cut> bounds = {});

}  // namespace depotwise
