// The part of an audit that is done where the scenarios are: each is solved, checked by Clp and added up.
#pragma once

#include <map>
#include <optional>
#include <span>
#include <vector>

#include "depotwise/core/recourse/batch.hpp"

namespace depotwise {

/// By arc, in units.
using ArcTotals = std::map<Index, double>;

/// A scenario's cost, of both stages, and its flows.
using CostAndFlows = std::pair<double, ArcTotals>;

/// See audit_plan.
struct AuditTimes {
  Deadline checks;
  Deadline end;
  double overtime = 0;
};

/// Sums over some scenarios, each weighted by its probability.
struct AuditTally {
  struct Entry {
    std::size_t position = 0;
    double cost = 0;
    double fill_rate = 1;
  };
  struct ArcSums {
    double quantity = 0;
    double charge = 0;
  };

  std::vector<Entry> entries;
  std::map<Index, ArcSums> arcs;
  std::vector<double> peak_throughput;  ///< By center, as are the values.
  std::vector<double> capacity_values;
  std::size_t checked = 0;
  std::optional<std::size_t> failed_position;
  std::optional<CostAndFlows> mean_scenario;
};

/// A tally of each block, as far as time allows, on this process's threads. A block may begin with the mean
/// scenario, which is in no sum; that and the next may take the overtime.
std::vector<AuditTally> tally_blocks(const SecondStage& stage, const Plan& plan,
                                     std::span<const BatchRange> blocks, const AuditTimes& times);

/// One scenario, solved and checked in the same way.
std::optional<CostAndFlows> audit_scenario(const SecondStage& stage, const Plan& plan, std::size_t scenario);

}  // namespace depotwise
