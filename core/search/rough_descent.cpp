#include "depotwise/core/search/rough_descent.hpp"

#include <algorithm>
#include <utility>

#include "depotwise/core/robust/sets/sets.hpp"
#include "depotwise/core/runtime/parallel.hpp"

namespace depotwise {

namespace {

/// The samples worth a descent, each an eighth of the scenarios at most.
std::vector<std::size_t> sample_sizes(const FlowGraph& graph, const RiskMeasure& measure) {
  constexpr std::size_t for_the_mean = 4;
  constexpr std::size_t least_for_the_spread = 16;
  constexpr std::size_t most_for_the_spread = 64;
  constexpr std::size_t least_customers = 40;
  const std::size_t most = graph.scenarios().size() / 8;
  // With few customers one scenario differs too much from the next to speak for it.
  if (most < for_the_mean || graph.network().customers.size() < least_customers) return {};
  if (measure.convex_in_plan() || most < least_for_the_spread) return {for_the_mean};
  return {for_the_mean, std::min(most, most_for_the_spread)};
}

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

/// One descent on a stand-in problem, which keeps the real incumbent informed.
class RoughDescent {
 public:
  /// An `eager` one offers its plan each time that its work has doubled, and any other only at its end.
  RoughDescent(const Workspace& real, bool eager)
      : real_(real), recourse_(real.engine, real.recourse), next_offer_(eager ? 32 : SIZE_MAX) {}

  Plan run(const FlowGraph& graph, std::unique_ptr<AmbiguitySet> set, Plan plan, std::uint64_t seed) {
    const Deadline& deadline = real_.engine.deadline();
    RecourseEngine engine(graph, deadline);
    const Control control{.on_progress = [this](const Progress& progress) { follow(progress); }};
    Incumbent incumbent(real_.incumbent.measure(), std::move(set), graph.scenarios().probabilities(),
                        deadline, control);
    Archive archive(0);
    const Workspace rough{real_.space, engine, real_.recourse, incumbent, archive};
    plan = Explorer(rough, {}, seed, 1U << 20U).educate(std::move(plan), true).plan;
    real_.engine.count(engine.lp_solves());
    count_plans(incumbent.plans_evaluated());
    return plan;
  }

  /// Appraises the plan on the real problem, and posts it as a lead. Nothing if it cannot become the
  /// incumbent.
  std::optional<Appraisal> offer(const Plan& plan) {
    Incumbent& incumbent = real_.incumbent;
    const std::optional<Costs> costs = real_.space.admits(plan) ? recourse_.anchor(plan) : std::nullopt;
    if (!costs) return std::nullopt;
    std::optional<Appraisal> appraisal =
        Appraiser(incumbent.measure(), real_.engine.deadline(), Appraiser::Depth::estimate)
            .appraise(plan, *costs, incumbent.start(), incumbent.cutoff());
    if (appraisal) incumbent.post_lead(*appraisal);
    return appraisal;
  }

 private:
  void count_plans(std::size_t so_far) {
    real_.incumbent.count_plans(so_far - std::exchange(plans_, so_far));
  }

  void follow(const Progress& progress) {
    count_plans(progress.plans_evaluated);
    // Reports also come by the clock, which must not decide what work is done.
    if (std::exchange(lead_, progress.plan) == progress.plan || plans_ < next_offer_) return;
    next_offer_ = 2 * plans_;
    offer(*progress.plan);
  }

  const Workspace& real_;
  Recourse recourse_;
  std::size_t next_offer_;
  std::size_t plans_ = 0;
  std::optional<Plan> lead_;
};

/// Replaces each plan by `descend(a new RoughDescent, the plan, its position)`, in parallel.
template <class Descend>
void run_stage(const Workspace& workspace, std::span<Plan> plans, Descend descend) {
  constexpr std::size_t most_contenders = 8;  // Each holds a copy of the ambiguity set.
  std::vector<std::optional<Appraisal>> ends(most_contenders);
  parallel_each(plans.size(), [&](std::size_t n) {
    RoughDescent descent(workspace, n == 0 && !workspace.costly_separation);
    plans[n] = descend(descent, plans[n], n);
    if (n < most_contenders) ends[n] = descent.offer(plans[n]);
  });
  const auto objective = [](const std::optional<Appraisal>& end) {
    return end ? end->worst.objective : unlimited;
  };
  const auto best = std::ranges::min_element(ends, {}, objective);
  if (*best) workspace.incumbent.challenge(**best);
  workspace.incumbent.forget_lead();
}

}  // namespace

void descend_roughly(const Workspace& workspace, std::span<Plan> plans, std::uint64_t seed) {
  constexpr double stand_in_radius = 0.1;
  const FlowGraph& graph = workspace.engine.graph();
  const Scenarios& scenarios = graph.scenarios();
  for (const std::size_t size : sample_sizes(graph, workspace.incumbent.measure())) {
    run_stage(workspace, plans, [&](RoughDescent& descent, const Plan& plan, std::size_t n) {
      Random random(seed + n);
      const Scenarios sample =
          scenarios.subset(spread_sample(graph, size, random), std::vector<double>(size, 1));
      return descent.run(FlowGraph(graph.network(), sample), nominal_set(sample), plan, random.seed());
    });
  }
  if (workspace.costly_separation) {
    run_stage(workspace, plans, [&](RoughDescent& descent, const Plan& plan, std::size_t n) {
      return descent.run(graph, total_variation_set(scenarios, stand_in_radius), plan, seed + n);
    });
  }
}

}  // namespace depotwise
