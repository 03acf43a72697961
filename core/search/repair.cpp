#include "depotwise/core/search/repair.hpp"

#include <algorithm>
#include <cmath>

#include "depotwise/core/search/sourcing.hpp"
#include "depotwise/core/search/tuning.hpp"

namespace depotwise {
namespace {

bool breaks(const Plan& plan, const Cut& cut) {
  return !within_rounding(cut.at(plan) - cut.constant, -cut.constant);
}

/// The cut as it is at its lowest over the sources: each is counted whenever its site is open.
Cut on_sites_alone(const Program& program, Cut cut) {
  const Decisions& decisions = program.decisions();
  for (std::size_t k = 0; k < program.chain.customers.size(); ++k) {
    for (std::size_t flag = decisions.source_flags(k).first; const std::size_t site : decisions.sources(k))
      (site < decisions.sites() ? cut.slopes[site] : cut.constant) += std::exchange(cut.slopes[flag++], 0);
  }
  return cut;
}

class Repair {
 public:
  Repair(const PlanSpace& space, const RecourseEngine& engine, Plan& plan, std::span<const Cut> cuts,
         Random& random)
      : space_(space),
        engine_(engine),
        stage_(space.program().first_stage),
        plan_(plan),
        cuts_(cuts),
        random_(random) {
    for (const Cut& cut : space.capacity_cuts()) site_cuts_.push_back(&cut);
    folded_.reserve(cuts.size());
    for (const Cut& cut : cuts)
      site_cuts_.push_back(&folded_.emplace_back(on_sites_alone(space.program(), cut)));
  }

  bool run() {
    plan_ = space_.normalised(plan_);
    for (int attempt = 0; attempt < tuning::packing_attempts && mend_sites(); ++attempt) {
      if (mend_sources()) return true;
      if (!grow([&](Change change) { return 1 / expense(change); }) && space_.free_sources().empty()) break;
    }
    return false;
  }

 private:
  [[nodiscard]] double rise(const Cut& cut, Change change) const {
    return space_.slope(cut, change) -
           space_.slope(cut, {change.choice, space_.option_in(plan_, change.choice)});
  }

  [[nodiscard]] bool opens_or_closes_center(Change change) const {
    return space_.program().chain.is_center(change.choice) &&
           plan_[change.choice] == (change.option == no_option);
  }

  /// What the change moves of the budget. Without one, all changes are alike.
  [[nodiscard]] double expense(Change change) const {
    const double budget = space_.program().chain.budget;
    return budget < unlimited ? std::abs(rise(stage_.fixed_cost, change)) + 1e-3 * budget + 1e-9 : 1;
  }

  /// Makes the eligible change whose score, blurred at random, is highest; a score of 0 rules one out.
  template <class Eligible, class Score>
  bool change_best(std::span<const std::size_t> choices, Eligible eligible, Score score) {
    std::optional<Change> best;
    double best_score = 0;
    for (const std::size_t choice : choices) {
      for (const Option option : space_.options(choice)) {
        const Change change{choice, option};
        if (!space_.is_move(plan_, change) || !eligible(change)) continue;
        const double blurred = score(change) * (0.25 + random_.fraction());
        if (blurred > best_score) best = change;
        best_score = std::max(best_score, blurred);
      }
    }
    if (best) space_.apply(plan_, *best);
    return best.has_value();
  }

  template <class Score>
  bool grow(Score score) {
    return change_best(
        space_.free_sites(), [&](Change change) { return space_.grows(plan_, change); }, score);
  }

  [[nodiscard]] bool breaks_limit(Rule::Kind kind) const {
    for (auto rule = stage_.rules.begin(); rule != stage_.rules.end() && rule->is_limit(); ++rule) {
      if (rule->kind == kind) return !rule->holds(plan_);
    }
    return false;
  }

  bool mend_sites() {
    const Cut* last_broken = nullptr;
    const auto saving_for_capacity = [&](Change change) {
      return expense(change) / (1e-9 + (last_broken ? std::max(0.0, rise(*last_broken, change)) : 0));
    };
    const std::size_t steps =
        tuning::least_repair_steps + tuning::repair_steps_for_each_site * space_.free_sites().size();
    for (std::size_t step = 0; step < steps; ++step) {
      const auto broken =
          std::ranges::find_if(site_cuts_, [&](const Cut* cut) { return breaks(plan_, *cut); });
      bool changed = false;
      if (breaks_limit(Rule::Kind::max_open)) {
        const auto closes = [&](Change change) {
          return change.option == no_option && opens_or_closes_center(change);
        };
        changed = change_best(space_.free_sites(), closes, saving_for_capacity);
      } else if (breaks_limit(Rule::Kind::budget)) {
        const auto saves = [&](Change change) {
          return change.option == no_option || rise(stage_.fixed_cost, change) < 0;
        };
        changed = change_best(space_.free_sites(), saves, saving_for_capacity);
      } else if (broken != site_cuts_.end()) {
        last_broken = *broken;
        changed = grow([&](Change change) { return -rise(*last_broken, change) / expense(change); });
      } else if (breaks_limit(Rule::Kind::min_open)) {
        changed =
            grow([&](Change change) { return opens_or_closes_center(change) ? 1 / expense(change) : 0; });
      } else {
        return true;
      }
      if (!changed) break;
    }
    return false;
  }

  bool mend_sources() {
    plan_ = with_good_sources(space_, engine_, plan_, engine_.program().scenarios.probabilities(), random_);
    // The cuts know of limits that the estimate behind those sources does not.
    for (std::size_t step = 0; step <= tuning::repair_steps_for_each_source * space_.free_sources().size();
         ++step) {
      const auto broken = std::ranges::find_if(cuts_, [&](const Cut& cut) { return breaks(plan_, cut); });
      if (broken == cuts_.end()) return space_.admits(plan_);
      if (!change_best(
              space_.free_sources(), [](Change) { return true; },
              [&](Change change) { return -rise(*broken, change); }))
        break;
    }
    return false;
  }

  const PlanSpace& space_;
  const RecourseEngine& engine_;
  const FirstStage& stage_;
  Plan& plan_;
  std::span<const Cut> cuts_;
  Random& random_;
  std::vector<Cut> folded_;
  std::vector<const Cut*> site_cuts_;
};

}  // namespace

bool repair(const PlanSpace& space, const RecourseEngine& engine, Plan& plan, std::span<const Cut> cuts,
            Random& random) {
  return Repair(space, engine, plan, cuts, random).run();
}

bool repair_until_served(const PlanSpace& space, const RecourseEngine& engine, Plan& plan,
                         const std::vector<Cut>& cuts, Random& random, RepairRounds rounds,
                         const std::function<bool()>& serves) {
  for (std::size_t round = 0; round < rounds.most_cuts; ++round) {
    const bool ready = round == 0 && rounds.first_as_it_is && space.admits(plan);
    if (!ready && !repair(space, engine, plan, cuts, random)) return false;
    const std::size_t known = cuts.size();
    if (serves()) return true;
    if (cuts.size() == known) return false;
  }
  return false;
}

}  // namespace depotwise
