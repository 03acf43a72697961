// Small boxes around the incumbent, for a tree to search.
//
// A box frees a few sites, above all those on which the incumbent and a node's optimum differ, as in the RINS
// of Danna, Rothberg and Le Pape (2005). Their number adapts, so that about half of the searches finish.
#pragma once

#include "depotwise/core/exact/master/master_lp.hpp"
#include "depotwise/core/runtime/random.hpp"
#include "depotwise/core/search/tuning.hpp"

namespace depotwise {

class Neighbourhoods {
 public:
  /// `whole`, with all but a few sites fixed as the plan has them.
  [[nodiscard]] Box draw(Box whole, const Decisions& decisions, const Plan& plan,
                         std::span<const double> optimum, Random& random) const;

  /// Says whether the search of the last box came to its end.
  void adapt(bool finished);

 private:
  double freed_ = tuning::first_freed_sites;
};

}  // namespace depotwise
