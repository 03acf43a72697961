// What a run returns. Anything indexed by scenario counts the kept scenarios: see Scenarios::position.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "depotwise/core/model/diagnostics.hpp"
#include "depotwise/core/model/objective.hpp"
#include "depotwise/core/model/options.hpp"
#include "depotwise/core/model/plan.hpp"

namespace depotwise {

enum class Status { optimal, feasible, infeasible, no_solution };
enum class StopReason { converged, proved, generations, time_limit, cancelled, evaluated };

/// One scenario's second stage. Rounding noise is set to exactly 0.
struct Flows {
  std::vector<double> inbound;   ///< x, for each inbound lane.
  std::vector<double> outbound;  ///< y, for each outbound lane.
  std::vector<double> unmet;     ///< u, for each customer.
  double profit = 0;             ///< After fixed costs.
};

/// An open center's work. Expectations are under the reference distribution.
struct CenterReport {
  std::size_t center = 0;
  double throughput = 0;       ///< Expected.
  double peak_throughput = 0;  ///< In its busiest scenario.
  /// Expected throughput over expected capacity; none if that is unlimited or 0.
  std::optional<double> utilisation;
  double capacity_value = 0;  ///< The rate at which more capacity would raise the expected profit.
};

/// Expected amounts: revenue less the rest is the expected profit.
struct CostBreakdown {
  double revenue = 0;
  double fixed = 0;
  double product = 0;
  double processing = 0;
  double inbound = 0;
  double handling = 0;
  double outbound = 0;
  double shortage = 0;
};

/// The mean over scenarios of the share of demand that is served.
struct FillRate {
  double expected = 1;    ///< Under the reference distribution.
  double worst_case = 1;  ///< The least under any distribution in the ambiguity set.
  double lowest = 1;      ///< In the worst single scenario.
};

/// A scenario to which the worst-case distribution gives more weight than the reference does.
struct StressScenario {
  std::size_t scenario = 0;
  double probability = 0;
  double reference_probability = 0;
  double profit = 0;
};

struct PlanReport {
  Plan plan;
  double objective = 0;
  double worst_case_profit = 0;
  double expected_profit = 0;
  double mean_scenario_profit = 0;
  double fixed_cost = 0;
  double risk_value = 0;                        ///< ρ under `worst_case_distribution`.
  std::vector<double> worst_case_distribution;  ///< The p that attains `objective`.
  std::vector<double> scenario_profit;
  Flows flows;  ///< Of the mean scenario.
  std::vector<CenterReport> centers;
  CostBreakdown costs;
  FillRate fill_rate;
  std::vector<StressScenario> stress_scenarios;  ///< At most ten, the largest gain in weight first.
};

struct Infeasibility {
  std::string code;
  std::string message;                  ///< The cause, with names and numbers, and then the remedy.
  std::string remedy;                   ///< The remedy alone.
  std::optional<std::size_t> scenario;  ///< The scenario that falls furthest short.
  std::optional<double> shortfall;      ///< In units of demand.
  std::vector<std::size_t> customers;   ///< Those who cannot all be served.
  std::vector<Fault> binding;           ///< The capacities and limits in the way.
};

enum class ProofMethod { cbc, enumeration, benders, lagrangian };

struct Proof {
  ProofMethod method = ProofMethod::cbc;
  bool complete = false;                   ///< False if it only gave a bound.
  std::optional<double> search_objective;  ///< The DSHGA's best, if it found a plan.
  bool improved = false;                   ///< The proof found a better plan than the DSHGA had.
  std::size_t nodes = 0;
  std::size_t cuts = 0;
  double seconds = 0;
};

struct Stats {
  double seconds = 0;
  std::size_t generations = 0;
  std::size_t plans_evaluated = 0;
  std::size_t lp_solves = 0;
  std::size_t scenarios = 0;
  std::optional<std::size_t> degrees_of_freedom;  ///< The dimension of the ambiguity set, if it was built.
};

struct Improvement {
  double seconds = 0;
  std::size_t generation = 0;
  double objective = 0;
};

struct RankedPlan {
  Plan plan;
  double objective = 0;
};

struct Result {
  Status status = Status::no_solution;
  StopReason stop_reason = StopReason::converged;
  std::optional<PlanReport> best;  ///< Present when the status is `optimal` or `feasible`.
  std::optional<double> lower_bound;
  std::optional<double> gap;  ///< (objective − lower_bound) / max(1, |objective|).
  std::optional<Proof> proof;
  std::optional<Infeasibility> infeasibility;
  std::vector<Warning> warnings;
  SolverOptions settings;  ///< With every default resolved.
  Stats stats;
  std::vector<Improvement> history;
};

}  // namespace depotwise
