#include "depotwise/core/search/local_search.hpp"

#include <algorithm>
#include <numeric>

#include "depotwise/core/search/repair.hpp"
#include "depotwise/core/search/sourcing.hpp"
#include "depotwise/core/search/tuning.hpp"

namespace depotwise {

LocalSearch::LocalSearch(const Workspace& workspace, const Lessons& known, std::uint64_t seed,
                         std::size_t archive_room)
    : workspace_(workspace),
      space_(workspace.space),
      known_(known),
      random_(seed),
      recourse_(workspace.engine),
      outcome_{.lessons = {.observations = Observations(&known.observations)},
               .archive = Archive(archive_room)},
      evaluator_(workspace.incumbent.measure(), workspace.engine.deadline(), PlanEvaluator::Depth::estimate),
      screens_(workspace, outcome_.lessons.observations, random_),
      forecasts_(follows_forecasts(workspace)),
      bits_(space_),
      site_order_(space_.free_sites().begin(), space_.free_sites().end()),
      effects_(space_) {}

SearchOutcome LocalSearch::evaluate(const Plan& plan) && {
  if (const Verdict* known = verdict_on(plan); known && known->kind != Verdict::at_least)
    return conclude(plan, known->kind);
  workspace_.incumbent.count_plans(1);
  if (space_.admits(plan)) {
    if (const std::optional<Costs> costs = archived(plan) ? *archived(plan) : recourse_.evaluate(plan))
      outcome_.evaluated = separate(plan, *costs, workspace_.incumbent.start(), unlimited);
  }
  return conclude(plan, Verdict::evaluated);
}

SearchOutcome LocalSearch::educate(Plan plan, bool descend, const Plan* parent) && {
  const Verdict::Kind goal = descend ? Verdict::local_optimum : Verdict::evaluated;
  if (is_known_as(plan, goal) || !make_feasible(plan, parent == nullptr) || !descend)
    return conclude(plan, Verdict::evaluated);
  random_.shuffle(site_order_);
  parent != nullptr ? bits_.wake_around(*parent, plan) : bits_.wake_all();
  return finish_descent();
}

SearchOutcome LocalSearch::estrange(Plan plan, const Plan& parent) && {
  if (!make_feasible(plan, false)) return conclude(plan, Verdict::evaluated);
  while (step_away_from(parent)) {
  }
  return finish_descent();
}

SearchOutcome LocalSearch::finish_descent() {
  while (!is_known_as(current().plan, Verdict::local_optimum) && step()) {
  }
  return conclude(current().plan, Verdict::local_optimum);
}

SearchOutcome LocalSearch::scrutinise(Plan plan) && {
  scrutinising_ = true;
  if (!make_feasible(plan, true)) return conclude(plan, Verdict::evaluated);
  while (step()) {
  }
  return conclude(current().plan, Verdict::scrutinised);
}

SearchOutcome LocalSearch::conclude(const Plan& plan, Verdict::Kind kind) {
  const Verdict* known = verdict_on(plan);
  if (known && known->kind != Verdict::at_least) {
    outcome_.objective = known->objective;
    kind = std::max(kind, known->kind);
  }
  outcome_.plan = plan;
  outcome_.lessons.verdicts[plan] = {kind, outcome_.objective};
  // Only a plan that may become the incumbent is worth the memory of its worst case.
  if (outcome_.objective > workspace_.incumbent.cutoff()) outcome_.evaluated.reset();
  return std::move(outcome_);
}

const Verdict* LocalSearch::verdict_on(const Plan& plan) const {
  const auto own = outcome_.lessons.verdicts.find(plan);
  const auto shared = known_.verdicts.find(plan);
  if (shared == known_.verdicts.end()) return own == outcome_.lessons.verdicts.end() ? nullptr : &own->second;
  return own == outcome_.lessons.verdicts.end() || own->second.kind < shared->second.kind ? &shared->second
                                                                                          : &own->second;
}

/// Whether the plan is feasible, and at least that much is known of it.
bool LocalSearch::is_known_as(const Plan& plan, Verdict::Kind kind) const {
  const Verdict* known = verdict_on(plan);
  return known && known->kind >= kind && known->objective < unlimited;
}

/// Scrutiny does not take the word of a race, whose plan has no costs on record.
const Verdict* LocalSearch::trusted_verdict_on(const Plan& plan) const {
  const Verdict* known = verdict_on(plan);
  return known && scrutinising_ && known->kind == Verdict::at_least && !archived(plan) ? nullptr : known;
}

const Costs* LocalSearch::archived(const Plan& plan) const {
  const Costs* costs = workspace_.archive.find(plan);
  return costs ? costs : outcome_.archive.find(plan);
}

/// Nothing if the objective is above the cutoff.
std::optional<EvaluatedPlan> LocalSearch::separate(const Plan& plan, const Costs& costs,
                                                   const EvaluatedPlan& from, double cutoff) {
  if (!archived(plan)) outcome_.archive.add(plan, costs);
  std::optional<EvaluatedPlan> evaluated = evaluator_.evaluate(plan, costs, from, cutoff);
  outcome_.lessons.verdicts[plan] = {evaluated ? Verdict::evaluated : Verdict::at_least, evaluator_.bound()};
  screens_.note_distribution(evaluator_.distribution());
  if (evaluated) workspace_.incumbent.post_lead(*evaluated);
  return evaluated;
}

/// Repairs by capacity, and then by the feasibility cut of each scenario that still fails. With
/// `keep_sources`, a plan that the space admits is first tried as it is.
bool LocalSearch::make_feasible(Plan& plan, bool keep_sources) {
  const RepairRounds rounds{tuning::spare_repair_cuts + space_.decisions().sites(), keep_sources};
  std::vector<Cut> cuts;
  return repair_until_served(space_, workspace_.engine, plan, cuts, random_, rounds, [&] {
    workspace_.incumbent.count_plans(1);
    if (const std::optional<Costs> costs = recourse_.anchor(plan)) {
      if (!archived(plan)) screens_.note_costs(plan, *costs);
      stand_on(*separate(plan, *costs, workspace_.incumbent.start(), unlimited));
      return true;
    }
    if (std::optional<Cut> cut = recourse_.feasibility_cut(plan)) cuts.push_back(std::move(*cut));
    return false;
  });
}

void LocalSearch::stand_on(EvaluatedPlan evaluated) {
  outcome_.evaluated = std::move(evaluated);
  screens_.stand_on(current());
  if (space_.free_sources().empty()) return;
  const RiskMeasure& measure = workspace_.incumbent.measure();
  weights_ = current().worst.distribution;
  if (measure.convex_in_plan() && measure.lambda() > 0)
    weights_ = measure.cost_slopes(CostProfile(current().costs), weights_);
}

Plan LocalSearch::with_sources(Plan plan, std::size_t kicks) {
  return with_good_sources(space_, workspace_.engine, std::move(plan), weights_, random_, kicks);
}

/// Moves to the plan if it is better. The tests run from the cheapest to the dearest.
bool LocalSearch::try_plan(const Plan& plan, Effect& effect) {
  const double objective = current().worst.objective;
  const double cutoff =
      objective + (space_.decisions().wins_tie(plan, current().plan) ? 0.25 : -1) * tie_tolerance(objective);
  effect = {};
  if (!space_.admits(plan)) return false;
  if (const Costs* costs = archived(plan)) effect.costs = *costs;
  const Verdict* known = trusted_verdict_on(plan);
  if (known && known->objective > cutoff) {
    effect.change = known->objective - objective;
    return false;
  }
  // Coming back to a plan of this descent would be a cycle among near ties.
  if (std::find(path_.begin(), path_.end(), plan) != path_.end()) return false;

  workspace_.incumbent.count_plans(1);
  bool anchored = false;
  if (effect.costs.empty()) {
    const Screens::Standing standing =
        screens_.race(plan, recourse_, forecasts_ && !scrutinising_ ? tuning::hasty : tuning::careful);
    // A likely winner becomes the anchor as it is evaluated. That is only a slightly worse start if it loses
    // after all.
    anchored = standing.deficit < 0;
    std::optional<Costs> costs = standing.dropped ? std::nullopt
                                 : anchored       ? recourse_.anchor(plan)
                                                  : recourse_.evaluate(plan);
    if (!costs) {
      effect.change = standing.dropped ? standing.deficit : unlimited;
      outcome_.lessons.verdicts[plan] = {Verdict::at_least, objective + effect.change / 2};
      return false;
    }
    effect.costs = std::move(*costs);
    screens_.note_costs(plan, effect.costs);
  }
  std::optional<EvaluatedPlan> evaluated = separate(plan, effect.costs, current(), cutoff);
  effect.change = outcome_.lessons.verdicts[plan].objective - objective;
  if (!evaluated) return false;

  screens_.note_separation(*evaluated);
  bits_.wake_around(current().plan, plan);
  effects_.forget_costs();
  path_.push_back(current().plan);
  if (!anchored && recourse_.keeps_warm_starts()) recourse_.anchor(plan);
  stand_on(std::move(*evaluated));
  return true;
}

/// The most promising move of a child is often back to its parent. Here the other sites make up for what has
/// changed.
bool LocalSearch::step_away_from(const Plan& parent) {
  std::vector<Move> moves = moves_in(Neighbourhood::singles, space_, current().plan, random_);
  std::erase_if(moves, [&](const Move& move) {
    return move.first.option == space_.option_in(parent, move.first.choice);
  });
  return follow_forecasts(std::move(moves));
}

bool LocalSearch::step() {
  if (forecasts_) {
    const auto pays = [&](Neighbourhood kind) {
      return follow_forecasts(moves_in(kind, space_, current().plan, random_));
    };
    return pays(Neighbourhood::singles) || pays(Neighbourhood::swaps) ||
           (scrutinising_ && pays(Neighbourhood::pairs));
  }
  if (try_single_changes() || try_swaps() || try_sources()) return true;
  // A plan that may be the new best is worth a look at every move. Verdicts answer for those just tried.
  if (current().worst.objective >= workspace_.incumbent.objective()) return false;
  bits_.wake_all();
  return try_single_changes() || try_swaps();
}

/// Takes the first of the most promising moves that pays.
bool LocalSearch::follow_forecasts(std::vector<Move> moves) {
  const double objective = current().worst.objective;
  std::erase_if(moves, [&](const Move& move) {
    const Plan plan = space_.moved(current().plan, move);
    const Verdict* known = trusted_verdict_on(plan);
    return (known && known->objective > objective + tie_tolerance(objective)) || !space_.admits(plan);
  });
  const tuning::Margins& margins = scrutinising_ ? tuning::careful : tuning::hasty;
  const std::size_t count =
      (tuning::least_shortlist + space_.free_sites().size() / tuning::sites_for_each_shortlisted) *
      (scrutinising_ ? tuning::scrutiny_factor : 1);
  const std::vector<Move> shortlist = screens_.shortlist(moves, count, margins);
  Effect effect;
  for (std::size_t n = 0; n < shortlist.size(); ++n) {
    const Plan plan = space_.moved(current().plan, shortlist[n]);
    if ((n < tuning::always_raced || screens_.has_a_chance(plan, margins)) && try_plan(plan, effect))
      return true;
  }
  return false;
}

/// Goes round the sites from where the last success left off.
bool LocalSearch::try_single_changes() {
  for (auto site = site_order_.begin(); site != site_order_.end(); ++site) {
    for (const Option option : space_.options(*site)) {
      const Change change{*site, option};
      if (!space_.is_move(current().plan, change) || !bits_.take({change, change})) continue;
      if (try_plan(with_sources(space_.moved(current().plan, {change, change})), effects_[change])) {
        std::rotate(site_order_.begin(), site + 1, site_order_.end());
        return true;
      }
    }
  }
  return false;
}

bool LocalSearch::try_swaps() {
  Effect effect;
  for (const Move& move :
       promising_swaps(space_, current(), effects_, workspace_.incumbent.measure(), random_)) {
    if (bits_.take(move) && try_plan(with_sources(space_.moved(current().plan, move)), effect)) return true;
  }
  return false;
}

/// Goes on until no change of sources pays, as the sites need not be looked at again after each.
bool LocalSearch::try_sources() {
  if (space_.free_sources().empty()) return false;
  Effect effect;
  const std::size_t steps = path_.size();
  try_plan(with_sources(current().plan, tuning::sourcing_kicks), effect);
  const auto pays = [&](const Move& move) { return try_plan(space_.moved(current().plan, move), effect); };
  const auto calls = [&] {
    const DemandTable table(workspace_.engine.program(), weights_);
    return Sourcing(space_, table, current().plan, workspace_.engine.deadline())
        .closest_calls(tuning::closest_calls);
  };
  while (std::ranges::any_of(calls(), pays)) {
  }
  return path_.size() > steps;
}

}  // namespace depotwise
