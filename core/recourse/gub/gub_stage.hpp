// The second stage by GubSimplex, with Clp to turn to where that is unsure.
#pragma once

#include "depotwise/core/recourse/second_stage.hpp"

namespace depotwise {

/// Whether the side rows are few. They are not where many lanes each have a capacity that products share.
bool fits_gub_simplex(const Program& program);

std::unique_ptr<SecondStage> gub_stage(const Program& program);

}  // namespace depotwise
