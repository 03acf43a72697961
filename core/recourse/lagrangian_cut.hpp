// A linear bound on a scenario's second stage, for any program, from any duals.
//
// Once inlets, demands, shared lanes and service rules have their duals, the sites no longer interact. The
// slope of each size is then the most that the site could earn at that size by buying at its inlet and
// selling along its lanes: a continuous knapsack. This extends the cut of Fischetti, Ljubić and Sinnl (2016).
#pragma once

#include "depotwise/core/program/deliveries.hpp"
#include "depotwise/core/recourse/duals.hpp"

namespace depotwise {

/// Where the gain from a single-source customer is counted.
enum class SourceSlopes {
  own,  ///< On the source's flag, as far as it is more than the site's goods are worth. This keeps the cut
        ///< tight.
  none  ///< On the site's, as if the customer could take from anywhere.
};

/// A bound from below on Q_s. Duals that are NaN are filled in with the cost of the cheapest route from those
/// that are not.
Cut optimality_cut(const Deliveries& deliveries, std::size_t scenario, Duals duals,
                   SourceSlopes source_slopes = SourceSlopes::own);

/// The same with every cost set to 0, and so a cut that is at most 0 at every plan that serves the scenario.
Cut feasibility_cut(const Deliveries& deliveries, std::size_t scenario, Duals ray,
                    SourceSlopes source_slopes = SourceSlopes::own);

/// See SecondStage::capacity_cuts.
std::vector<Cut> volume_cuts(const Deliveries& deliveries, std::size_t scenario);

}  // namespace depotwise
