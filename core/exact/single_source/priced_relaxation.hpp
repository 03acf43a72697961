// The relaxation that also puts a price on each site's capacity in each scenario. Goods then take the
// cheapest route at those prices, or go short, and a depot takes every customer that pays more than that
// costs.
//
// Its best bound is that of the linear program in which a customer may have several sources, but in the same
// shares in every scenario. It solves no linear program.
#pragma once

#include <memory>

#include "depotwise/core/exact/single_source/relaxation.hpp"
#include "depotwise/core/program/demand_table.hpp"

namespace depotwise::location {

/// The table must have the problem's weights, and outlive the relaxation.
std::unique_ptr<Relaxation> priced_relaxation(const LocationProblem& problem, const DemandTable& table,
                                              const Domain& domain);

}  // namespace depotwise::location
