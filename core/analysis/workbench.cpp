#include "depotwise/core/analysis/workbench.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "depotwise/core/runtime/random.hpp"
#include "depotwise/core/search/incumbent.hpp"

namespace depotwise {
namespace {

// A follow-up search refines plans that are already good for a nearby question.
constexpr std::size_t follow_up_starts = 3;
constexpr std::size_t follow_up_population = 4;
constexpr std::size_t follow_up_stall = 1;

}  // namespace

PricedPlan priced_plan(const PlanReport& report) {
  return {report.plan,
          Figures{report.objective, report.worst_case_profit, report.expected_profit, report.risk_value}};
}

Workbench::Workbench(const Network& the_network, const Scenarios& the_scenarios, const Question& the_question,
                     Pace& the_pace)
    : network(the_network),
      scenarios(the_scenarios),
      question(the_question),
      pace(the_pace),
      solver_(network, scenarios) {}

std::vector<std::size_t> Workbench::split(const Sample& sample, bool held) const {
  const Studies& studies = *question.studies;
  const std::size_t count = scenarios.size();
  const bool is_fold = sample.kind == Sample::Kind::without_fold;
  std::vector<std::size_t> order(count);
  std::iota(order.begin(), order.end(), 0);
  Random(is_fold ? studies.cross_validation->seed : studies.out_of_sample->seed).shuffle(order);
  const auto is_held = [&](std::size_t rank) {
    if (is_fold) return rank % studies.cross_validation->folds == sample.fold;
    const auto share =
        static_cast<std::size_t>(std::lround(studies.out_of_sample->holdout * static_cast<double>(count)));
    return rank < std::clamp<std::size_t>(share, 1, count - 1);
  };
  std::vector<std::size_t> side;
  for (std::size_t rank = 0; rank < count; ++rank) {
    if (is_held(rank) == held) side.push_back(order[rank]);
  }
  std::ranges::sort(side);
  return side;
}

Scenarios Workbench::held_back(const Sample& sample) const {
  return scenarios.subset(split(sample, true));
}

const Clustering& Workbench::clustering() {
  const Reduction& reduction = *question.studies->reduction;
  if (!clustering_) {
    clustering_ =
        cluster_scenarios(scenarios, reduction.count, reduction.seed, [this] { return pace.must_stop(); });
  }
  return *clustering_;
}

Scenarios Workbench::scenarios_of(const Sample& sample) {
  if (sample.kind == Sample::Kind::mean) return scenarios.mean_scenario();
  if (sample.kind == Sample::Kind::reduced) return stand_ins(scenarios, clustering());
  return scenarios.subset(split(sample, false));
}

Solver& Workbench::solver(const Sample& sample) {
  if (sample == Sample()) return solver_;
  if (!side_solver_ || sample != side_sample_) {
    side_solver_.reset();
    side_sample_ = sample;
    side_solver_.emplace(network, side_scenarios_.emplace(scenarios_of(sample)));
  }
  return *side_solver_;
}

SolverOptions Workbench::options(double time_share) const {
  SolverOptions chosen = question.options;
  chosen.time_limit_seconds = pace.allowance(time_share);
  return chosen;
}

SolverOptions Workbench::follow_up_options(double time_share) const {
  SolverOptions chosen = options(time_share);
  if (chosen.method == Method::automatic) chosen.method = Method::dshga;
  if (pool_.empty()) return chosen;
  chosen.initial_plans.assign(pool_.rbegin(),
                              pool_.rbegin() + static_cast<long>(std::min(pool_.size(), follow_up_starts)));
  if (chosen.local_search) {
    chosen.population = follow_up_population;
    chosen.stall_generations = follow_up_stall;
  }
  return chosen;
}

Result Workbench::run(const Search& search, double time_share) {
  if (search.study == Study::search) return run_chosen(search, time_share);
  // A plan found on all the scenarios would leak the held-back ones into a test, or flatter a reduction.
  const bool blind = search.sample != Sample() && search.sample.kind != Sample::Kind::mean;
  Solver& chosen_solver = solver(search.sample);
  SolverOptions chosen = follow_up_options(time_share);
  if (blind) {
    std::vector<Plan> starts;
    for (const Memo& memo : memos_) {
      if (memo.sample == search.sample) starts = {memo.found.priced.plan};
    }
    if (starts.empty()) {
      chosen.population = question.options.population;
      chosen.stall_generations = question.options.stall_generations;
    }
    chosen.initial_plans = std::move(starts);
  }
  return chosen_solver.solve(search.objective, chosen, pace.control(false));
}

Result Workbench::run_chosen(const Search& search, double time_share) {
  SolverOptions chosen = options(time_share);
  if (question.plan) return solver_.evaluate(search.objective, *question.plan, chosen, pace.control(true));

  chosen.seed += search.seed_offset;
  if (search.seed_offset > 0) chosen.method = Method::dshga;  // One proof is enough.
  if (question.studies && question.studies->reduction && question.studies->reduction->replace_search) {
    if (std::optional<Result> result = run_chosen_on_stand_ins(chosen)) return *std::move(result);
    chosen.time_limit_seconds = pace.allowance(time_share);
  }
  if (search.seed_offset == 0) return solver_.solve(search.objective, chosen, pace.control(true));
  // A solver of its own, so that a seed finds the same plan whichever seeds ran before it.
  return Solver(network, scenarios).solve(search.objective, chosen, pace.control(true));
}

std::optional<Result> Workbench::run_chosen_on_stand_ins(const SolverOptions& chosen_options) {
  const Result reduced =
      solver({Sample::Kind::reduced}).solve(question.objective, chosen_options, pace.control(false));
  pace.account(reduced, false);
  if (!reduced.best) return std::nullopt;
  // Even a search that was stopped has its plan reported, so this call gets neither the stop nor the clock.
  Result result =
      solver_.evaluate(question.objective, reduced.best->plan, {.threads = chosen_options.threads});
  if (!result.best) return std::nullopt;
  result.stop_reason =
      reduced.stop_reason == StopReason::proved ? StopReason::converged : reduced.stop_reason;
  result.settings = reduced.settings;
  result.history = {{pace.seconds(), reduced.stats.generations, result.best->objective}};
  result.warnings.push_back(
      {"reduced_search",
       "The search saw only " + readable(static_cast<double>(clustering().clusters.size())) +
           " scenarios that stand for the rest. The figures are for all of them, but a better plan "
           "may exist."});
  return result;
}

void Workbench::remember(const Search& search, const Result& result) {
  pace.account(result, search.study == Study::search);
  if (!result.best) return;
  const bool searched = result.stop_reason != StopReason::evaluated;
  memos_.push_back({search.objective, search.sample, {result.status, priced_plan(*result.best)}, searched});
  if (search.sample == Sample()) {
    std::erase(pool_, result.best->plan);
    pool_.push_back(result.best->plan);
  }
}

std::optional<Workbench::Found> Workbench::found(const Objective& objective, const Sample& sample) const {
  std::optional<Found> least;
  for (const Memo& memo : memos_) {
    if (!memo.searched || memo.objective != objective || memo.sample != sample) continue;
    if (!least || memo.found.priced.figures->objective < least->priced.figures->objective) least = memo.found;
  }
  return least;
}

std::optional<Workbench::Found> Workbench::best(const Objective& objective) {
  std::optional<Found> leader = found(objective);
  if (!leader || leader->status == Status::optimal) return leader;
  RankedPlan winner{leader->priced.plan, leader->priced.figures->objective};
  for (const Plan& plan : pool_) {
    if (plan == leader->priced.plan || pace.must_stop()) continue;
    const double cutoff = winner.objective + tie_tolerance(winner.objective);
    const std::optional<double> value =
        solver_.objective_of(objective, plan, cutoff, options(), pace.stop_only());
    if (value && beats(plan, *value, winner.plan, winner.objective)) winner = {plan, *value};
  }
  const std::optional<PricedPlan> priced = price(objective, winner.plan);
  if (priced && priced->figures) leader->priced = *priced;
  return leader;
}

std::optional<PricedPlan> Workbench::price(const Objective& objective, const Plan& plan,
                                           const Sample& sample) {
  for (const Memo& memo : memos_) {
    if (memo.objective == objective && memo.sample == sample && memo.found.priced.plan == plan)
      return memo.found.priced;
  }
  if (pace.must_stop()) return std::nullopt;
  std::optional<PricedPlan> priced = price_with(solver(sample), objective, plan);
  if (priced) memos_.push_back({objective, sample, {.priced = *priced}});
  return priced;
}

std::optional<PricedPlan> Workbench::price_with(Solver& other, const Objective& objective, const Plan& plan) {
  if (pace.must_stop()) return std::nullopt;
  const Result result = other.evaluate(objective, plan, options(), pace.control(false));
  pace.account(result, false);
  if (result.best) return priced_plan(*result.best);
  if (result.infeasibility) return PricedPlan{.plan = plan, .reason = result.infeasibility->message};
  return std::nullopt;
}

}  // namespace depotwise
