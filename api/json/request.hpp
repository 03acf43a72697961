// A request, read from JSON into core's types. See docs/request.md.
#pragma once

#include <array>
#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "depotwise/api/json/adjustments.hpp"
#include "depotwise/api/json/caution.hpp"
#include "depotwise/api/json/labels.hpp"
#include "depotwise/api/limits.hpp"
#include "depotwise/core/analysis/inquiry.hpp"
#include "depotwise/core/scenarios/generate.hpp"
#include "depotwise/core/solver/size.hpp"

namespace depotwise::api {

/// On a plane, in km.
struct Point {
  double x = 0;
  double y = 0;
};

/// What a request says of a node that the solver has no use for.
struct NodeDetails {
  std::optional<Point> point;
  std::string town;                          ///< What its `city` or `postcode` was taken to be.
  bool proposed = false;                     ///< By `greenfield`.
  bool existing = false;                     ///< A site that is in use today,
  std::optional<std::size_t> existing_size;  ///< and at which size, if the request says.
};

enum class LaneForm { matrix, list, distance };

/// The lanes of one kind that `max_km` removed.
struct LaneCutoff {
  double max_km = 0;
  std::size_t removed = 0;
  std::vector<double> shortest_removed;  ///< In km, for each destination; unlimited where none was.
};

/// What a request says of the lanes of one kind that the solver has no use for.
struct LaneDetails {
  LaneForm form = LaneForm::matrix;
  LaneCutoff cutoff;
  /// Kilograms of CO₂ for each unit of weight, for each lane. Empty if the request gives no factor.
  std::vector<double> co2;
};

/// The spread of whatever has no standard deviation of its own. At most one of the two is set.
struct Spread {
  std::optional<double> stddev;
  std::optional<double> cv;
};

struct Generation {
  Generator generator;
  Spread cost;
  Spread demand;
  double demand_correlation = 0;
};

/// An inquiry, and the word that its objective started from.
struct Brief : Inquiry {
  std::optional<Caution> caution;
};

struct Request {
  std::string name;
  std::map<std::string, std::string> job_labels;  ///< Its `labels`, of use only to the service.
  Labels labels;
  SupplyChain chain;                      ///< With `adjustments` made.
  std::optional<Decisions> decisions;     ///< Present if the network has no faults.
  std::vector<NodeDetails> site_details;  ///< By SupplyChain's numbers.
  std::vector<NodeDetails> customer_details;
  std::array<LaneDetails, lane_kinds.size()> lane_details;  ///< By kind: see `lanes`.
  double co2_price = 0;                                     ///< For each tonne.
  std::vector<double> distance_bands;  ///< Ascending; empty if the request leaves them to us.
  std::vector<WhatIf> what_if;
  Adjustments adjustments;

  std::optional<Generation> generation;
  std::optional<Scenarios> scenarios;  ///< Those given, or all once `make_scenarios` has run.
  /// In request order, dropped ones included. Empty if none has an id.
  std::vector<std::string> scenario_ids;

  Brief question;
  /// The same under `balanced`, for a request that has not said how cautious to be.
  std::optional<Brief> recommendation;
  SupplyChainSize size;  ///< Its `scenarios` leaves out dropped ones.
  std::vector<Warning> warnings;

  /// Whether the request lists products. If not, the chain has one with no id.
  [[nodiscard]] bool has_products() const { return !chain.products.front().id.empty(); }
  [[nodiscard]] LaneDetails& lanes(LaneKind kind) { return lane_details[static_cast<std::size_t>(kind)]; }
  [[nodiscard]] const LaneDetails& lanes(LaneKind kind) const {
    return lane_details[static_cast<std::size_t>(kind)];
  }
};

enum class Decoding {
  check,  ///< Builds no table of scenarios, so the request cannot be solved.
  full,
  without_max_km  ///< In full, but keeps every lane however long.
};

/// Fills `request` as far as it can and returns every fault. Throws SyntaxError.
///
/// `overrides` is empty or a JSON object. Its `caution` and the members of its `solver` replace the
/// request's, and its `alternatives` is that study for a request that does not ask for it.
std::vector<Fault> decode_request(std::string_view bytes, const Limits& limits, Decoding decoding,
                                  Request& request, std::string_view overrides = {});

/// A fully decoded request with its scenarios made. Throws InputError too.
Request load_request(std::string_view bytes, const Limits& limits, std::string_view overrides = {});

/// Generates the scenarios of a fully decoded request, unless it gave them.
const Scenarios& make_scenarios(Request& request);

/// The bytes that the request's searches and studies need at most in this process, on this many threads.
std::size_t memory_needed(const Request& request, std::size_t threads);

/// The threads that the request asks for, or else one for each core; fewer if they would not fit in memory.
std::size_t threads_that_fit(const Request& request, const Limits& limits);

}  // namespace depotwise::api
