#include "depotwise/core/search/rough_descent.hpp"

#include <algorithm>
#include <utility>

#include "depotwise/core/runtime/parallel.hpp"
#include "depotwise/core/search/local_search.hpp"
#include "depotwise/core/search/tuning.hpp"

namespace depotwise {

namespace {

bool sample_is_worth_a_descent(const Program& program) {
  return program.scenarios.size() >= tuning::scenarios_for_each_sampled * tuning::sample_size &&
         program.chain.customers.size() >= tuning::customers_for_a_sample;
}

/// A sample that spans the range of total demand, which says most about the capacity that pays.
std::vector<std::size_t> spread_sample(const Program& program, std::size_t count, Random& random) {
  const std::span<const double> q = program.scenarios.probabilities();
  std::vector<double> values(q.size());
  for (std::size_t s = 0; s < q.size(); ++s) values[s] = program.totals(s).volume;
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
      : real_(real), recourse_(real.engine), next_offer_(eager ? tuning::first_offer : SIZE_MAX) {}

  Plan run(const SecondStage& stage, const Ambiguity& ambiguity, Plan plan, std::uint64_t seed) {
    const Deadline& deadline = real_.engine.deadline();
    const Scenarios& scenarios = stage.program().scenarios;
    RecourseEngine engine(stage, deadline);
    const Control control{.on_progress = [this](const Progress& progress) { follow(progress); }};
    Incumbent incumbent(real_.space.decisions(), real_.incumbent.measure(),
                        make_ambiguity_set(ambiguity, scenarios, deadline), scenarios.probabilities(),
                        deadline, control);
    Archive archive(0);
    const Workspace rough{real_.space, engine, incumbent, archive};
    plan = LocalSearch(rough, Lessons(), seed, 1U << 20U).educate(std::move(plan), true).plan;
    real_.engine.count(engine.lp_solves());
    count_plans(incumbent.plans_evaluated());
    return plan;
  }

  /// Evaluates the plan on the real problem, and posts it as a lead. Nothing if it cannot become the
  /// incumbent.
  std::optional<EvaluatedPlan> offer(const Plan& plan) {
    Incumbent& incumbent = real_.incumbent;
    const std::optional<Costs> costs = real_.space.admits(plan) ? recourse_.anchor(plan) : std::nullopt;
    if (!costs) return std::nullopt;
    std::optional<EvaluatedPlan> evaluated =
        PlanEvaluator(incumbent.measure(), real_.engine.deadline(), PlanEvaluator::Depth::estimate)
            .evaluate(plan, *costs, incumbent.start(), incumbent.cutoff());
    if (evaluated) incumbent.post_lead(*evaluated);
    return evaluated;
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
  std::vector<std::optional<EvaluatedPlan>> ends(tuning::most_offers);
  parallel_each(plans.size(), [&](std::size_t n) {
    RoughDescent descent(workspace, n == 0 && !workspace.costly_separation);
    plans[n] = descend(descent, plans[n], n);
    if (n < tuning::most_offers) ends[n] = descent.offer(plans[n]);
  });
  const auto objective = [](const std::optional<EvaluatedPlan>& end) {
    return end ? end->worst.objective : unlimited;
  };
  const auto best = std::ranges::min_element(ends, {}, objective);
  if (*best) workspace.incumbent.challenge(**best);
  workspace.incumbent.forget_lead();
}

}  // namespace

void descend_roughly(const Workspace& workspace, std::span<Plan> plans, std::uint64_t seed) {
  const SecondStage& stage = workspace.engine.stage();
  const Program& program = stage.program();
  if (sample_is_worth_a_descent(program)) {
    run_stage(workspace, plans, [&](RoughDescent& descent, const Plan& plan, std::size_t n) {
      Random random(seed + n);
      const Scenarios sample = program.scenarios.subset(spread_sample(program, tuning::sample_size, random),
                                                        std::vector<double>(tuning::sample_size, 1));
      const Program rough(program.chain, sample);
      return descent.run(
          *make_second_stage(rough, stage.is_clp() ? RecourseSolver::clp : RecourseSolver::network),
          {.type = AmbiguityType::nominal}, plan, random.seed());
    });
  }
  if (workspace.costly_separation) {
    run_stage(workspace, plans, [&](RoughDescent& descent, const Plan& plan, std::size_t n) {
      return descent.run(stage, {.type = AmbiguityType::total_variation, .radius = tuning::stand_in_radius},
                         plan, seed + n);
    });
  }
}

}  // namespace depotwise
