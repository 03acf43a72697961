// A request, read from JSON into core's types. See docs/request.md.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "depotwise/api/limits.hpp"
#include "depotwise/core/analysis/question.hpp"
#include "depotwise/core/model/network.hpp"
#include "depotwise/core/scenarios/generate.hpp"
#include "depotwise/core/solver/size.hpp"

namespace depotwise::api {

enum class LaneForm { matrix, list, distance };

/// The spread of whatever has no standard deviation of its own. At most one of the two is set.
struct Spread {
  std::optional<double> stddev;
  std::optional<double> cv;
};

struct Generation {
  Generator generator;
  Spread cost;
  Spread demand;
};

struct Request {
  std::string name;
  Network network;
  LaneForm inbound_form = LaneForm::matrix;
  LaneForm outbound_form = LaneForm::matrix;
  std::optional<Generation> generation;
  std::optional<Scenarios> scenarios;  ///< Those given, or all once `make_scenarios` has run.
  std::vector<std::string>
      scenario_ids;  ///< In request order, dropped ones included. Empty if none has an id.
  Question question;
  ProblemSize size;  ///< Its `scenarios` leaves out dropped ones.
  std::vector<Warning> warnings;
};

enum class Decoding {
  check,  ///< Builds no table of scenarios, so the request cannot be solved.
  full
};

/// Fills `request` as far as it can and returns every fault. Throws SyntaxError. `solver_overrides` is empty,
/// or a JSON object whose members replace those of `solver`.
std::vector<Fault> decode_request(std::string_view bytes, const Limits& limits, Decoding decoding,
                                  Request& request, std::string_view solver_overrides = {});

/// Generates the scenarios of a fully decoded request, unless it gave them.
const Scenarios& make_scenarios(Request& request);

/// The bytes that the request's searches and studies need at most, on this many threads.
std::size_t memory_needed(const Request& request, std::size_t threads);

/// The threads that the request asks for, or else one for each core; fewer if they would not fit in memory.
std::size_t threads_that_fit(const Request& request, const Limits& limits);

}  // namespace depotwise::api
