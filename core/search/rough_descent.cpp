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

}  // namespace

Plan descend_roughly(const Workspace& workspace, Plan plan, std::uint64_t seed) {
  constexpr std::size_t sample_size = 4;
  constexpr std::size_t least_customers = 40;
  const Network& network = workspace.space.network();
  const Scenarios& scenarios = workspace.engine.graph().scenarios();
  // With few customers one scenario differs too much from the next to speak for it.
  if (scenarios.size() < 8 * sample_size || network.customers.size() < least_customers) return plan;

  Random random(seed);
  const Scenarios sample = scenarios.subset(spread_sample(workspace.engine.graph(), sample_size, random),
                                            std::vector<double>(sample_size, 1));
  const FlowGraph graph(network, sample);
  const Deadline& deadline = workspace.engine.deadline();
  RecourseEngine engine(graph, deadline);
  const Control unwatched;
  Incumbent incumbent(workspace.incumbent.measure(), nominal_set(sample), sample.probabilities(), deadline,
                      unwatched);
  Archive archive(0);
  const Workspace rough{workspace.space, engine, workspace.recourse, incumbent, archive};
  plan = Explorer(rough, {}, random.seed(), 1U << 20U).educate(std::move(plan), true).plan;
  workspace.engine.count(engine.lp_solves());
  workspace.incumbent.count_plans(incumbent.plans_evaluated());
  return plan;
}

}  // namespace depotwise
