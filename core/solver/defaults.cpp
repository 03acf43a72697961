#include "depotwise/core/solver/defaults.hpp"

#include <algorithm>
#include <cmath>

#include "depotwise/core/exact/extensive_form.hpp"
#include "depotwise/core/exact/single_source/lagrangian_proof.hpp"
#include "depotwise/core/recourse/lp/lp_stage.hpp"
#include "depotwise/core/robust/ambiguity_family.hpp"
#include "depotwise/core/runtime/parallel.hpp"
#include "depotwise/core/search/tuning.hpp"

namespace depotwise {

Workload::Workload(const PlanSpace& space, const SecondStage& stage, const Objective& objective,
                   const RiskMeasure& measure)
    : space_(space),
      objective_(objective),
      convex_(measure.convex_in_plan()),
      lagrangian_(space.bits() > tuning::most_cbc_bits && fits_lagrangian_proof(space, measure)) {
  const Scenarios& scenarios = space.program().scenarios;
  const auto count = static_cast<double>(scenarios.size());
  const Burden burden = family_of(objective.ambiguity)
                            .burden(objective.ambiguity, {scenarios.size(), scenarios.varying().size()});
  evaluation_ = count * stage.effort();
  separation_ = (5e-8 * count + burden.effort) * (measure.climbing_suffices() ? 1 : 3);
  suits_cbc_ = space.bits() <= tuning::most_cbc_bits &&
               (!convex_ || count * lp_stage(space.program())->effort() <= tuning::most_cbc_round_effort);
}

double Workload::descent_effort() const {
  std::size_t moves = std::min(space_.free_sources().size(), tuning::closest_calls);
  for (const std::size_t site : space_.free_sites()) moves += space_.options(site).size() - 1;
  return tuning::plans_for_each_move * static_cast<double>(moves) * (evaluation_ + separation_ / 2);
}

/// Few plans need more than a first look at their separation.
double Workload::enumeration_effort() const {
  return std::exp2(space_.bits()) * (1e-5 + evaluation_ + separation_ / 10);
}

bool Workload::separation_is_costly() const {
  return separation_ > tuning::costly_separation_effort + evaluation_;
}

bool Workload::separation_is_cheap() const {
  return separation_ < tuning::cheap_separation_share * evaluation_;
}

bool Workload::worth_enumerating() const {
  return space_.bits() <= tuning::bits_always_enumerated || enumeration_effort() < tuning::negligible_effort;
}

bool Workload::proof_leads(const SolverOptions& settings) const {
  const bool wants_generations =
      settings.generations ? *settings.generations > 0 : settings.population || settings.stall_generations;
  return convex_ && settings.method != Method::dshga && settings.local_search && !wants_generations &&
         (lagrangian_ || (!suits_cbc_ && space_.free_sources().empty()));
}

SolverOptions Workload::with_defaults(SolverOptions options) const {
  const auto choose = [](auto& option, auto value) { option = option.value_or(value); };
  choose(options.threads, available_threads());
  if (!options.local_search) {
    choose(options.population, tuning::paper_population);
    choose(options.generations, tuning::paper_generations);
    choose(options.mutation_rate, tuning::paper_mutation_rate);
    choose(options.stall_generations, tuning::paper_stall_generations);
    return options;
  }

  if (proof_leads(options)) options.generations = 0;
  const std::size_t sites = space_.free_sites().size();
  const double mutations =
      sites > tuning::sites_all_near ? tuning::mutations_otherwise : tuning::mutations_when_all_near;
  choose(options.mutation_rate,
         std::min(tuning::highest_mutation_rate, mutations / std::max(static_cast<double>(sites), 1.0)));

  // CBC proves sources far sooner from the best plan than from a good one.
  const bool proof_will_finish =
      (options.method != Method::dshga && convex_ && space_.free_sources().empty() &&
       (options.method == Method::exact || suits_cbc_)) ||
      worth_enumerating();
  if (proof_will_finish || separation_is_costly()) {
    choose(options.population, tuning::brief_breeding.population);
    choose(options.stall_generations, tuning::brief_breeding.stall_generations);
    choose(options.generations, tuning::brief_generations);
  }

  const double descent = descent_effort();
  const tuning::Breeding& breeding = *std::ranges::find_if(
      tuning::breeding, [&](const tuning::Breeding& row) { return descent <= row.descent_effort; });
  if (!convex_ && space_.bits() > tuning::rugged_bits) {
    if (descent > tuning::rugged_small_population_effort)
      choose(options.population, tuning::breeding.back().population);
    choose(options.stall_generations,
           static_cast<std::size_t>(std::clamp(tuning::rugged_stall_effort / descent,
                                               tuning::rugged_least_stall_generations,
                                               tuning::rugged_most_stall_generations)));
    choose(options.generations,
           static_cast<std::size_t>(std::clamp(tuning::rugged_search_effort / descent, 1.0,
                                               static_cast<double>(tuning::most_generations))));
  }
  choose(options.population, breeding.population);
  choose(options.stall_generations, breeding.stall_generations);
  choose(options.generations, tuning::most_generations);
  return options;
}

double Workload::extensive_nodes(Method method) const {
  if (space_.free_sources().empty() || !has_linear_form(objective_.risk)) return 0;
  const Program& program = space_.program();
  const Scenarios& scenarios = program.scenarios;
  const double arcs = static_cast<double>(program.arcs.size() * scenarios.size()) +
                      family_of(objective_.ambiguity)
                          .burden(objective_.ambiguity, {scenarios.size(), scenarios.varying().size()})
                          .dual_entries;
  if (method == Method::exact) return arcs <= tuning::most_extensive_arcs ? unlimited : 0;
  return arcs <= tuning::most_automatic_extensive_arcs
             ? tuning::automatic_effort / (tuning::node_effort_for_each_arc * arcs)
             : 0;
}

std::optional<ProofBudget> Workload::proof_budget(const SolverOptions& settings) const {
  const double round = 5e-4 + tuning::evaluations_in_a_round * evaluation_ + separation_;
  ProofBudget budget{
      .extensive_nodes = extensive_nodes(settings.method), .may_use_cbc = suits_cbc_, .seed = settings.seed};
  if (lagrangian_)
    budget.lagrangian_effort = settings.method == Method::exact ? unlimited : tuning::lagrangian_effort;
  if (settings.method == Method::exact) {
    const bool will_end =
        convex_ || space_.bits() <= tuning::most_enumerated_bits || settings.time_limit_seconds;
    if (!will_end) budget.cut_rounds = std::max(tuning::rounds_for_a_bound, tuning::hopeless_effort / round);
    return budget;
  }
  if (proof_leads(settings)) {
    budget.cut_rounds = std::max(tuning::least_leading_rounds, tuning::leading_effort / round);
    return budget;
  }
  budget.may_enumerate =
      space_.bits() <= tuning::bits_always_enumerated || enumeration_effort() < tuning::automatic_effort;
  if (!convex_ && !budget.may_enumerate && tuning::rounds_for_a_bound * round > 4 * tuning::automatic_effort)
    return std::nullopt;
  budget.cut_rounds = std::max(tuning::rounds_for_a_bound, convex_ ? tuning::automatic_effort / round : 0);
  budget.may_branch = convex_;
  return budget;
}

}  // namespace depotwise
