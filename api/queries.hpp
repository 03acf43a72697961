// What can be asked of a stored job. As in run.hpp, every function throws SyntaxError and InputError.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "depotwise/api/limits.hpp"

namespace depotwise::api {

/// Takes a text in pieces.
using TextSink = std::function<void(std::string_view)>;

/// {"scenarios": [...], "ambiguity": {...}} as a run uses them, which may be gigabytes. Generates, but does
/// not solve. Any fault is thrown before the first piece.
void write_scenarios(std::string_view request, const TextSink& sink, const Limits& limits = {});

struct FlowsQuery {
  std::optional<std::size_t> scenario;  ///< Counted from 0 in request order. Without it, the mean scenario.
  bool recommended = false;             ///< Under the result's recommended plan, if it has one.
  // Ids. Each that is given keeps only the flows that touch it.
  std::optional<std::string> customer;
  std::optional<std::string> center;
  std::optional<std::string> product;

  bool operator==(const FlowsQuery&) const = default;
};

/// Solves one scenario under the plan of `result`: {"scenario", "id", "profit"} and the members of a result's
/// `flows`. The codes of its faults are "no_plan", "unknown_id", and "unknown_scenario" for a number that is
/// out of range or whose scenario was dropped.
std::string flows_json(std::string_view request, std::string_view result, const FlowsQuery& query,
                       const Limits& limits = {});

}  // namespace depotwise::api
