#include "depotwise/core/analysis/analysis.hpp"

#include <algorithm>

#include "depotwise/core/analysis/conclusions.hpp"
#include "depotwise/core/search/incumbent.hpp"

namespace depotwise {
namespace {

using Results = std::vector<std::optional<Result>>;

std::size_t seed_count(const std::vector<Search>& searches) {
  return std::ranges::count(searches, Study::search, &Search::study);
}

std::size_t study_count(const Question& question) {
  if (!question.studies) return 0;
  const Studies& s = *question.studies;
  return std::ranges::count(
      std::initializer_list<bool>{s.lambda_sweep.has_value(), s.ambiguity_sweep.has_value(),
                                  s.comparison.has_value(), s.out_of_sample.has_value(),
                                  s.cross_validation.has_value(), s.alternatives.has_value(),
                                  s.closures.has_value(), s.reduction.has_value()},
      true);
}

/// The share of the time left that search `n` may take. The chosen plan gets half, if studies want the rest.
double time_share(const std::vector<Search>& searches, std::size_t n, std::size_t studies) {
  const std::size_t seeds = seed_count(searches);
  if (n < seeds) return 1.0 / static_cast<double>(seeds - n + (studies > 0 ? seeds : 0));
  return 1.0 / static_cast<double>(searches.size() - n + 1);
}

/// The share of the whole time limit that is left to search `n` if those before it take all that they may.
double assured_share(const std::vector<Search>& searches, std::size_t n, std::size_t studies) {
  double left = 1;
  for (std::size_t earlier = 0; earlier < n; ++earlier) left *= 1 - time_share(searches, earlier, studies);
  return left * time_share(searches, n, studies);
}

/// Runs every search that has no result yet, unless it becomes pointless. The first always runs.
void run_searches(Workbench& bench, const std::vector<Search>& searches, Results& results) {
  for (std::size_t n = 0; n < searches.size(); ++n) {
    if (results[n]) bench.remember(searches[n], *results[n]);
  }
  for (std::size_t n = 0; n < searches.size(); ++n, bench.pace.end_step()) {
    if (results[n]) continue;
    const bool is_study = searches[n].study != Study::search;
    const bool no_plan =
        std::ranges::none_of(results, [](const auto& result) { return result && result->best; });
    if (n > 0 &&
        (results[0]->status == Status::infeasible || (is_study && no_plan) || bench.pace.must_stop()))
      continue;
    bench.pace.begin_step(searches[n].study);
    results[n] = bench.run(searches[n], time_share(searches, n, study_count(bench.question)));
    bench.remember(searches[n], *results[n]);
  }
}

/// Puts a rival's plan in `result` if it is better. Any proof and bound still hold.
void adopt_if_better(Result& result, const Result& rival, double seconds) {
  if (!rival.best) return;
  const PlanReport& theirs = *rival.best;
  if (!result.best) {
    result.status = Status::feasible;
  } else if (theirs.plan == result.best->plan ||
             !beats(theirs.plan, theirs.objective, result.best->plan, result.best->objective)) {
    return;
  }
  result.best = theirs;
  result.warnings = rival.warnings;
  if (result.lower_bound) {
    result.lower_bound = std::min(*result.lower_bound, theirs.objective);
    result.gap = relative_gap(theirs.objective, *result.lower_bound);
  }
  result.history.push_back({seconds, result.stats.generations, theirs.objective});
}

/// The best of the seeds, or better still if a study's search stumbled on it.
Answer choose_plan(Workbench& bench, const Results& results, std::size_t seeds) {
  const Question& question = bench.question;
  Answer chosen{*results[0]};
  for (std::size_t n = 0; seeds > 1 && n < seeds; ++n) {
    if (!results[n]) continue;
    const Result& result = *results[n];
    if (n > 0) adopt_if_better(chosen.result, result, bench.pace.seconds());
    SeedOutcome outcome{
        .seed = question.options.seed + n, .status = result.status, .seconds = result.stats.seconds};
    if (result.best) {
      outcome.plan = result.best->plan;
      outcome.objective = result.best->objective;
    }
    chosen.seeds.push_back(std::move(outcome));
  }

  if (!question.studies || question.plan || !chosen.result.best) return chosen;
  const auto best = bench.best(question.objective);
  if (best && best->priced.plan != chosen.result.best->plan && !bench.pace.must_stop()) {
    SolverOptions options = bench.follow_up_options(0.5);
    options.initial_plans = {best->priced.plan};
    const Result refined = bench.solver().solve(question.objective, options, bench.pace.control(true));
    bench.remember({.objective = question.objective}, refined);
    adopt_if_better(chosen.result, refined, bench.pace.seconds());
  }
  return chosen;
}

StudyFindings conclude_studies(Workbench& bench, const Studies& studies, const Plan& chosen) {
  const auto conclude = [&](Study study, const auto& asked, const auto& draw, const auto&... more) {
    decltype(draw(bench, *asked, more...)) found;
    if (asked) {
      bench.pace.begin_step(study);
      found = draw(bench, *asked, more...);
      bench.pace.end_step();
    }
    return found;
  };
  return {
      .lambda_sweep = conclude(Study::lambda_sweep, studies.lambda_sweep, sweep_points, with_lambda),
      .ambiguity_sweep = conclude(Study::ambiguity_sweep, studies.ambiguity_sweep, sweep_points, with_width),
      .comparison = conclude(Study::comparison, studies.comparison, compare_plans, chosen),
      .out_of_sample = conclude(Study::out_of_sample, studies.out_of_sample, test_out_of_sample, chosen),
      .cross_validation = conclude(Study::cross_validation, studies.cross_validation, cross_validate),
      .alternatives = conclude(Study::alternatives, studies.alternatives, next_best_plans, chosen),
      .closures = conclude(Study::closures, studies.closures, price_closures, chosen),
      .reduction = conclude(Study::reduction, studies.reduction, measure_reduction, chosen),
  };
}

}  // namespace

Result run_search(const Network& network, const Scenarios& scenarios, const Question& question,
                  std::size_t search, const AnalysisControl& control) {
  const std::vector<Search> searches = searches_of(question);
  const Search& wanted = searches.at(search);
  std::optional<double> limit = question.options.time_limit_seconds;
  if (limit) *limit *= assured_share(searches, search, study_count(question));
  Pace pace(control, limit, 1);
  Workbench bench(network, scenarios, question, pace);
  pace.begin_step(wanted.study);
  return bench.run(wanted, 1);
}

Answer answer(const Network& network, const Scenarios& scenarios, const Question& question,
              const AnalysisControl& control, std::vector<std::optional<Result>> known) {
  const std::vector<Search> searches = searches_of(question);
  known.resize(searches.size());
  Pace pace(control, question.options.time_limit_seconds, searches.size() + study_count(question));
  for (const std::optional<Result>& result : known) {
    if (result) pace.count_elsewhere(result->stats.seconds);
  }

  Workbench bench(network, scenarios, question, pace);
  run_searches(bench, searches, known);
  Answer found = choose_plan(bench, known, seed_count(searches));
  Result& result = found.result;
  if (question.studies) {
    found.findings =
        result.best ? conclude_studies(bench, *question.studies, result.best->plan) : StudyFindings();
    found.findings->complete = !pace.interruption();
  }

  if (result.status != Status::infeasible)
    result.stop_reason = pace.interruption().value_or(result.stop_reason);
  result.settings.time_limit_seconds = question.options.time_limit_seconds;
  result.stats.seconds = pace.seconds();
  result.stats.generations = pace.totals().generations;
  result.stats.plans_evaluated = pace.totals().plans_evaluated;
  result.stats.lp_solves = pace.totals().lp_solves;
  return found;
}

}  // namespace depotwise
