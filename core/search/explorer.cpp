#include "depotwise/core/search/explorer.hpp"

#include <algorithm>
#include <utility>

namespace depotwise {

Explorer::Explorer(const Workspace& workspace, const Verdicts& known, std::uint64_t seed,
                   std::size_t archive_room)
    : workspace_(workspace),
      known_(known),
      random_(seed),
      recourse_(workspace.engine, workspace.recourse),
      findings_{.archive = Archive(archive_room)},
      appraiser_(workspace.incumbent.measure(), workspace.engine.deadline(), Appraiser::Depth::estimate),
      attention_(workspace.space),
      flip_order_(workspace.space.free()),
      effects_(workspace.space.network().centers.size()) {}

Findings Explorer::appraise(const Plan& plan) && {
  if (const Verdict* known = verdict_on(plan); known && known->kind != Verdict::at_least)
    return conclude(plan, known->kind);
  workspace_.incumbent.count_plans(1);
  if (workspace_.space.admits(plan)) {
    if (const std::optional<Costs> costs = archived(plan) ? *archived(plan) : recourse_.price(plan)) {
      findings_.appraisal = separate(plan, *costs, workspace_.incumbent.start(), unlimited);
    }
  }
  return conclude(plan, Verdict::appraised);
}

Findings Explorer::educate(Plan plan, bool descend, const Plan* parent) && {
  const auto finished = [&](const Plan& at) {
    const Verdict* known = verdict_on(at);
    return known && known->kind >= (descend ? Verdict::local_optimum : Verdict::appraised) &&
           known->objective < unlimited;
  };
  if (!finished(plan) && make_feasible(plan) && descend) {
    random_.shuffle(flip_order_);
    parent != nullptr ? attention_.wake_around(*parent, plan) : attention_.wake_all();
    while (!finished(findings_.appraisal->plan) && step()) {
    }
    return conclude(findings_.appraisal->plan, Verdict::local_optimum);
  }
  return conclude(plan, Verdict::appraised);
}

Findings Explorer::conclude(const Plan& plan, Verdict::Kind kind) {
  const Verdict* known = verdict_on(plan);
  if (known && known->kind != Verdict::at_least) {
    findings_.objective = known->objective;
    kind = std::max(kind, known->kind);
  }
  findings_.plan = plan;
  findings_.verdicts[plan] = {kind, findings_.objective};
  // Only a plan that may become the incumbent is worth the memory of its appraisal.
  if (findings_.objective > workspace_.incumbent.cutoff()) findings_.appraisal.reset();
  return std::move(findings_);
}

const Verdict* Explorer::verdict_on(const Plan& plan) const {
  const auto own = findings_.verdicts.find(plan);
  const auto shared = known_.find(plan);
  if (shared == known_.end()) return own == findings_.verdicts.end() ? nullptr : &own->second;
  return own == findings_.verdicts.end() || own->second.kind < shared->second.kind ? &shared->second
                                                                                   : &own->second;
}

const Costs* Explorer::archived(const Plan& plan) const {
  const Costs* costs = workspace_.archive.find(plan);
  return costs ? costs : findings_.archive.find(plan);
}

/// Nothing if the objective is above the cutoff.
std::optional<Appraisal> Explorer::separate(const Plan& plan, const Costs& costs, const Appraisal& from,
                                            double cutoff) {
  if (!archived(plan)) findings_.archive.add(plan, costs);
  std::optional<Appraisal> appraisal = appraiser_.appraise(plan, costs, from, cutoff);
  findings_.verdicts[plan] = {appraisal ? Verdict::appraised : Verdict::at_least, appraiser_.bound()};
  if (appraisal) workspace_.incumbent.post_lead(*appraisal);
  return appraisal;
}

/// Repairs by capacity, and then by the minimum cut of each scenario that still fails.
bool Explorer::make_feasible(Plan& plan) {
  std::vector<Cut> cuts;
  while (cuts.size() < 20 + plan.size() && workspace_.space.repair(plan, cuts, random_)) {
    workspace_.incumbent.count_plans(1);
    if (const std::optional<Costs> costs = recourse_.anchor(plan)) {
      stand_on(*separate(plan, *costs, workspace_.incumbent.start(), unlimited));
      return true;
    }
    std::optional<Cut> cut =
        feasibility_cut(workspace_.engine, recourse_.failed_scenario(), opening_of(plan));
    if (!cut) break;
    cuts.push_back(std::move(*cut));
  }
  return false;
}

void Explorer::stand_on(Appraisal appraisal) {
  findings_.appraisal = std::move(appraisal);
  race_.emplace(*findings_.appraisal, workspace_.space.network(), workspace_.incumbent.measure(), random_);
}

/// Moves to the plan if it is better. The tests run from the cheapest to the dearest.
bool Explorer::try_move(const Plan& plan, Effect& effect) {
  const Appraisal& current = *findings_.appraisal;
  const double objective = current.worst.objective;
  const double cutoff = objective + (wins_tie(plan, current.plan) ? 0.25 : -1) * tie_tolerance(objective);
  effect = {};
  if (!workspace_.space.admits(plan)) return false;
  if (const Costs* costs = archived(plan)) effect.costs = *costs;
  const Verdict* known = verdict_on(plan);
  if (known && known->objective > cutoff) {
    effect.change = known->objective - objective;
    return false;
  }
  // Coming back to a plan of this descent would be a cycle among near ties.
  if (std::find(path_.begin(), path_.end(), plan) != path_.end()) return false;

  workspace_.incumbent.count_plans(1);
  bool anchored = false;
  if (effect.costs.empty()) {
    const Race::Standing standing = race_->run(plan, recourse_);
    // A likely winner becomes the anchor as it is priced. That is only a slightly worse start if it loses
    // after all.
    anchored = standing.deficit < 0 && workspace_.incumbent.measure().convex_in_plan();
    std::optional<Costs> costs = standing.dropped ? std::nullopt
                                 : anchored       ? recourse_.anchor(plan)
                                                  : recourse_.price(plan);
    if (!costs) {
      effect.change = standing.dropped ? standing.deficit : unlimited;
      findings_.verdicts[plan] = {Verdict::at_least, objective + effect.change / 2};
      return false;
    }
    effect.costs = std::move(*costs);
  }
  std::optional<Appraisal> appraisal = separate(plan, effect.costs, current, cutoff);
  effect.change = findings_.verdicts[plan].objective - objective;
  if (!appraisal) return false;
  attention_.wake_around(current.plan, plan);
  for (Effect& stale : effects_) stale.costs.clear();
  path_.push_back(current.plan);
  if (!anchored && workspace_.recourse == RecourseSolver::network) recourse_.anchor(plan);
  stand_on(std::move(*appraisal));
  return true;
}

bool Explorer::step() {
  if (try_flips() || try_swaps()) return true;
  // A plan that may be the new best is worth a look at every move. Verdicts answer for those just tried.
  if (findings_.appraisal->worst.objective >= workspace_.incumbent.objective()) return false;
  attention_.wake_all();
  return try_flips() || try_swaps();
}

/// Goes round the centers from where the last success left off.
bool Explorer::try_flips() {
  for (auto center = flip_order_.begin(); center != flip_order_.end(); ++center) {
    if (attention_.take({*center, *center}) &&
        try_move(flipped(findings_.appraisal->plan, *center), effects_[*center])) {
      std::rotate(flip_order_.begin(), center + 1, flip_order_.end());
      return true;
    }
  }
  return false;
}

bool Explorer::try_swaps() {
  Effect effect;
  for (const Move& move : promising_swaps(workspace_.space, *findings_.appraisal, effects_,
                                          workspace_.incumbent.measure(), random_)) {
    if (attention_.take(move) && try_move(moved(findings_.appraisal->plan, move), effect)) return true;
  }
  return false;
}

}  // namespace depotwise
