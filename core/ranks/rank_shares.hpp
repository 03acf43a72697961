// One stage's blocks, dealt to the ranks in turn. Rank 0 has a share like any other.
#pragma once

#include <memory>

#include "depotwise/core/ranks/leader.hpp"
#include "depotwise/core/recourse/shares.hpp"

namespace depotwise {

/// `stage` is what make_second_stage gives for `solver`. Nothing is sent until the first call.
std::unique_ptr<Shares> rank_shares(Leader& leader, const SecondStage& stage, RecourseSolver solver);

}  // namespace depotwise
