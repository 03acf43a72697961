// The name of each enumerator on the wire, in the order of its enumeration.
#pragma once

#include <array>
#include <string_view>

#include "depotwise/api/json/adjustments.hpp"
#include "depotwise/api/json/caution.hpp"
#include "depotwise/api/json/labels.hpp"
#include "depotwise/core/analysis/studies.hpp"
#include "depotwise/core/scenarios/generate.hpp"
#include "depotwise/core/solver/result.hpp"

namespace depotwise::api {

template <class... Texts>
constexpr auto name_list(const Texts&... texts) {
  return std::array{std::string_view(texts)...};
}

constexpr auto names(Caution) {
  return name_list("none", "balanced", "high", "paper");
}
constexpr auto names(Period) {
  return name_list("day", "week", "month", "quarter", "year");
}
constexpr auto names(WhatIf::Scale) {
  return name_list("demand", "rates");
}
constexpr auto names(LaneKind) {
  return name_list("inbound", "outbound", "transfer", "direct");
}
constexpr auto names(CenterStatus) {
  return name_list("candidate", "open", "closed");
}
constexpr auto names(Distribution) {
  return name_list("normal", "lognormal", "uniform");
}
constexpr auto names(AmbiguityType) {
  return name_list("nominal", "moment", "wasserstein", "total_variation");
}
constexpr auto names(Moments) {
  return name_list("mean", "variance", "covariance");
}
constexpr auto names(Measure) {
  return name_list("semi_variance", "semi_deviation", "variance", "cvar", "value_at_risk");
}
constexpr auto names(Method) {
  return name_list("auto", "dshga", "exact");
}
constexpr auto names(RecourseSolver) {
  return name_list("network", "clp");
}
constexpr auto names(Phase) {
  return name_list("preparing", "searching", "proving", "reporting");
}
constexpr auto names(Status) {
  return name_list("optimal", "feasible", "infeasible", "no_solution");
}
constexpr auto names(StopReason) {
  return name_list("converged", "proved", "generations", "time_limit", "cancelled", "evaluated");
}
constexpr auto names(ProofMethod) {
  return name_list("cbc", "enumeration", "benders", "lagrangian");
}
constexpr auto names(QuantityKind) {
  return name_list("inbound_cost", "outbound_cost", "demand", "supplier_capacity", "center_capacity",
                   "transfer_cost", "direct_cost");
}
constexpr auto names(TestSource) {
  return name_list("fresh", "holdout", "given");
}
constexpr auto names(Study) {
  return name_list("search", "lambda_sweep", "ambiguity_sweep", "comparison", "out_of_sample",
                   "cross_validation", "reduction", "alternatives", "closures", "site_count");
}

template <class Enum>
constexpr std::string_view name_of(Enum value) {
  return names(value).at(static_cast<std::size_t>(value));
}

}  // namespace depotwise::api
