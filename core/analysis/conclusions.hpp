// Each study's findings, drawn once its searches are on the workbench. A study gives nothing if the run ended
// before it had anything to show.
#pragma once

#include <optional>
#include <vector>

#include "depotwise/core/analysis/workbench.hpp"

namespace depotwise {

/// `vary` gives the objective at one of the sweep's values.
std::optional<std::vector<SweepPoint>> sweep_points(Workbench& bench, const Sweep& sweep,
                                                    Objective (*vary)(Objective, double));

std::optional<ComparisonFindings> compare_plans(Workbench& bench, const Comparison& comparison,
                                                const Plan& chosen);

std::optional<OutOfSampleFindings> test_out_of_sample(Workbench& bench, const OutOfSample& test,
                                                      const Plan& chosen);

std::optional<CrossValidationFindings> cross_validate(Workbench& bench, const CrossValidation& study);

std::optional<std::vector<PricedPlan>> next_best_plans(Workbench& bench, const Alternatives& study,
                                                       const Plan& chosen);

std::optional<std::vector<Closure>> price_closures(Workbench& bench, const Closures& study,
                                                   const Plan& chosen);

std::optional<ReductionFindings> measure_reduction(Workbench& bench, const Reduction& study,
                                                   const Plan& chosen);

}  // namespace depotwise
