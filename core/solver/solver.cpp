#include "depotwise/core/solver/solver.hpp"

#include "depotwise/core/runtime/parallel.hpp"
#include "depotwise/core/solver/audit.hpp"
#include "depotwise/core/solver/report.hpp"
#include "depotwise/core/solver/run.hpp"
#include "depotwise/core/solver/size.hpp"

namespace depotwise {
namespace {

void check_plan(const Plan& plan, const Network& network) {
  if (plan.size() != network.centers.size())
    throw InputError("/plan", "wrong_shape", "needs one flag for each center");
}

/// Checks the arguments, and makes `call` on a new run with its threads.
template <class Call>
auto with_run(Memory& memory, const Objective& objective, const SolverOptions& options,
              const Control& control, Call call) {
  const Network& network = memory.graph.network();
  const Scenarios& scenarios = memory.graph.scenarios();
  throw_if_any(faults_of(objective));
  throw_if_any(faults_of(options, network));
  throw_if_any(
      size_faults(size_of(network, scenarios.size(), scenarios.varying().size()), objective.ambiguity));
  Run run(memory, objective, options, control);
  decltype(call(run)) answer;
  with_threads(run.threads(), [&] { answer = call(run); });
  return answer;
}

}  // namespace

struct Solver::State : Memory {
  using Memory::Memory;
};

Solver::Solver(const Network& network, const Scenarios& scenarios) {
  throw_if_any(faults_of(network));
  if (scenarios.quantities().size() != Quantities(network).size())
    throw InputError("/uncertainty", "wrong_shape", "the scenarios belong to another network");
  state_ = std::make_unique<State>(network, scenarios);
}

Solver::~Solver() = default;

Result Solver::solve(const Objective& objective, const SolverOptions& options, const Control& control) {
  return with_run(*state_, objective, options, control, [](Run& run) { return run.solve(); });
}

Result Solver::evaluate(const Objective& objective, const Plan& plan, const SolverOptions& options,
                        const Control& control) {
  check_plan(plan, state_->graph.network());
  return with_run(*state_, objective, options, control, [&](Run& run) { return run.evaluate(plan); });
}

std::optional<double> Solver::objective_of(const Objective& objective, const Plan& plan, double cutoff,
                                           const SolverOptions& options, const Control& control) {
  check_plan(plan, state_->graph.network());
  return with_run(*state_, objective, options, control,
                  [&](Run& run) { return run.objective_of(plan, cutoff); });
}

std::vector<RankedPlan> Solver::best_plans(const Objective& objective, std::size_t count,
                                           const SolverOptions& options, const Control& control) {
  return with_run(*state_, objective, options, control, [&](Run& run) { return run.best_plans(count); });
}

std::vector<std::optional<double>> Solver::scenario_profits(const Plan& plan, const SolverOptions& options,
                                                            const Control& control) {
  const FlowGraph& graph = state_->graph;
  check_plan(plan, graph.network());
  throw_if_any(faults_of(options, graph.network()));
  const Deadline deadline(control.stop, options.time_limit_seconds);
  RecourseEngine engine(graph, deadline);
  const std::vector<double> opening = opening_of(plan);
  const double fixed = fixed_cost(graph.network(), plan);
  std::vector<std::optional<double>> profits(graph.scenarios().size());
  const auto price = [&](std::size_t begin, std::size_t end) {
    deadline.check();
    for (std::size_t s = begin; s < end; ++s) {
      if (const std::optional<double> cost = engine.kernel().solve(s, opening, {}))
        profits[s] = 0 - (fixed + *cost);
    }
  };
  try {
    with_threads(options.threads.value_or(available_threads()),
                 [&] { parallel_ranges(profits.size(), engine.grain(), price); });
  } catch (const Interrupted&) {
    profits.clear();
  }
  return profits;
}

std::optional<Flows> Solver::flows(const Plan& plan, std::optional<std::size_t> scenario) {
  const FlowGraph& graph = state_->graph;
  check_plan(plan, graph.network());
  if (!scenario) return mean_scenario_flows(graph, plan);
  if (*scenario >= graph.scenarios().size())
    throw InputError("/scenario", "out_of_range", "there is no such scenario");
  return audited_flows(graph, plan, *scenario);
}

std::string_view version() {
  return DEPOTWISE_VERSION;
}

}  // namespace depotwise
