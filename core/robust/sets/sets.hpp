// The ambiguity sets. Callers use make_ambiguity_set.
#pragma once

#include "depotwise/core/robust/ambiguity_set.hpp"

namespace depotwise {

std::unique_ptr<AmbiguitySet> nominal_set(const Scenarios& scenarios);
std::unique_ptr<AmbiguitySet> moment_set(const Scenarios& scenarios, Moments moments, double tolerance,
                                         const Deadline& deadline);
std::unique_ptr<AmbiguitySet> wasserstein_set(const Scenarios& scenarios, double radius,
                                              const Deadline& deadline);
std::unique_ptr<AmbiguitySet> total_variation_set(const Scenarios& scenarios, double radius);

}  // namespace depotwise
