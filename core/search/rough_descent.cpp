#include "depotwise/core/search/rough_descent.hpp"

#include <utility>

#include "depotwise/core/robust/sets/sets.hpp"

namespace depotwise {

namespace {

/// A sample that spans the range of total demand, which says most about the capacity that pays.
std::vector<std::size_t> spread_sample(const FlowGraph& graph, std::size_t count, Random& random) {
  const std::span<const double> q = graph.scenarios().probabilities();
  std::vector<double> values(q.size());
  for (std::size_t s = 0; s < q.size(); ++s) values[s] = graph.total_demand(s);
  const std::vector<std::size_t> order = descending_order(values);
  for (std::size_t n = 0; n < q.size(); ++n) values[n] = q[order[n]];
  std::vector<std::size_t> sample = sample_by_weight(values, count, random);
  for (std::size_t& s : sample) s = order[s];
  return sample;
}

Plan descend_on(const FlowGraph& graph, std::unique_ptr<AmbiguitySet> set, const Workspace& workspace,
                Plan plan, std::uint64_t seed) {
  const Deadline& deadline = workspace.engine.deadline();
  RecourseEngine engine(graph, deadline);
  const Control unwatched;
  Incumbent incumbent(workspace.incumbent.measure(), std::move(set), graph.scenarios().probabilities(),
                      deadline, unwatched);
  Archive archive(0);
  const Workspace rough{workspace.space, engine, workspace.recourse, incumbent, archive};
  plan = Explorer(rough, {}, seed, 1U << 20U).educate(std::move(plan), true).plan;
  workspace.engine.count(engine.lp_solves());
  workspace.incumbent.count_plans(incumbent.plans_evaluated());
  return plan;
}

}  // namespace

Plan descend_roughly(const Workspace& workspace, Plan plan, std::uint64_t seed) {
  constexpr std::size_t sample_size = 4;
  constexpr std::size_t least_customers = 40;
  constexpr double stand_in_radius = 0.1;
  const FlowGraph& graph = workspace.engine.graph();
  const Scenarios& scenarios = graph.scenarios();
  // With few customers one scenario differs too much from the next to speak for it.
  if (scenarios.size() >= 8 * sample_size && graph.network().customers.size() >= least_customers) {
    Random random(seed);
    const Scenarios sample =
        scenarios.subset(spread_sample(graph, sample_size, random), std::vector<double>(sample_size, 1));
    plan = descend_on(FlowGraph(graph.network(), sample), nominal_set(sample), workspace, std::move(plan),
                      random.seed());
  }
  if (!workspace.costly_separation) return plan;
  return descend_on(graph, total_variation_set(scenarios, stand_in_radius), workspace, std::move(plan), seed);
}

}  // namespace depotwise
