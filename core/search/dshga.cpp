#include "depotwise/core/search/dshga.hpp"

#include <algorithm>
#include <utility>

#include "depotwise/core/runtime/parallel.hpp"
#include "depotwise/core/search/genetic_operators.hpp"
#include "depotwise/core/search/local_search.hpp"
#include "depotwise/core/search/rough_descent.hpp"
#include "depotwise/core/search/tuning.hpp"

namespace depotwise {
namespace {

struct Individual {
  Plan plan;
  double objective;
};

struct Child {
  Plan plan;
  const Plan* parent = nullptr;  ///< The one that it mostly resembles.
  enum { educated, estranged, scrutinised } upbringing = educated;
};

/// Ranked best first.
using Population = std::vector<Individual>;

class Dshga {
 public:
  Dshga(const Workspace& workspace, const SolverOptions& settings)
      : workspace_(workspace),
        space_(workspace.space),
        settings_(settings),
        size_(*settings.population),
        random_(settings.seed),
        forecasts_(settings.local_search && follows_forecasts(workspace)) {}

  StopReason run(const std::optional<Plan>& hint) {
    Incumbent& incumbent = workspace_.incumbent;
    Population population = survivors({}, evaluate(first_children(hint)));
    std::size_t stalled = 0;
    for (std::size_t generation = 1; generation <= *settings_.generations; ++generation) {
      incumbent.begin_generation(generation);
      const double before = incumbent.objective();

      population =
          survivors(population,
                    evaluate(breed(population, stalled > 0 && stalled + 1 == *settings_.stall_generations)));
      stalled = incumbent.objective() < before - tie_tolerance(before) ? 0 : stalled + 1;
      if (stalled > 0 && stalled == *settings_.stall_generations) return StopReason::converged;
    }
    return StopReason::generations;
  }

 private:
  /// The paper opens each center with probability ½. A descent is shorter from a plan of about the right
  /// size, which is not known yet, so with local search the probability is random too.
  Plan random_plan() {
    Plan plan = space_.normalised(space_.narrowest());
    mutate(space_, plan, settings_.local_search ? 0.1 + 0.7 * random_.fraction() : 0.5, random_);
    return plan;
  }

  std::vector<Child> first_children(const std::optional<Plan>& hint) {
    std::vector<Plan> plans = settings_.initial_plans;
    const std::size_t given = plans.size();
    if (hint) plans.push_back(*hint);
    while (plans.size() < size_) plans.push_back(random_plan());
    const std::uint64_t seed = random_.seed();
    if (settings_.local_search) descend_roughly(workspace_, std::span(plans).subspan(given), seed);
    std::vector<Child> children;
    children.reserve(plans.size());
    for (Plan& plan : plans) children.push_back({std::move(plan)});
    return children;
  }

  /// A population may have gathered around one local optimum, so at its `last_chance` the children are sent
  /// further.
  std::vector<Child> breed(const Population& population, bool last_chance) {
    std::vector<Child> children;
    for (const std::size_t rank : sample_universally(population.size(), size_, random_)) {
      const Individual& parent = population[rank];
      children.push_back({parent.plan, parent.objective < unlimited ? &parent.plan : nullptr});
    }
    for (std::size_t n = 0; n + 1 < children.size(); n += 2) {
      if (!random_.chance(settings_.crossover_rate)) continue;
      exchange(space_, children[n].plan, children[n + 1].plan,
               settings_.local_search ? random_region(space_, random_) : random_half(space_, random_));
    }
    for (Child& child : children) {
      if (last_chance && forecasts_ && child.parent != nullptr) child.upbringing = Child::estranged;
      mutate(space_, child.plan, *settings_.mutation_rate, random_);
      for (int tries = 0; settings_.local_search && tries < tuning::tries_for_a_new_child &&
                          lessons_.verdicts.contains(child.plan);
           ++tries) {
        change_at_random(space_, child.plan, space_.free()[random_.below(space_.free().size())], random_);
      }
    }
    if (needs_scrutiny(population.front()))
      children.insert(children.begin(), {population.front().plan, nullptr, Child::scrutinised});
    return children;
  }

  [[nodiscard]] bool needs_scrutiny(const Individual& best) const {
    const auto known = lessons_.verdicts.find(best.plan);
    return forecasts_ && best.objective < unlimited && known != lessons_.verdicts.end() &&
           known->second.kind != Verdict::scrutinised;
  }

  Population evaluate(std::span<const Child> children) {
    Population evaluated;
    while (!children.empty()) {
      const std::size_t most = forecasts_ && lessons_.verdicts.empty() ? tuning::scouts : tuning::batch_size;
      const std::span<const Child> batch = children.first(std::min(most, children.size()));
      children = children.subspan(batch.size());
      for (SearchOutcome& found : explore(batch)) {
        if (found.evaluated) workspace_.incumbent.challenge(*found.evaluated);
        learn(found);
        evaluated.push_back({std::move(found.plan), found.objective});
      }
    }
    return evaluated;
  }

  [[nodiscard]] SearchOutcome bring_up(const Child& child, LocalSearch&& search) const {
    if (child.upbringing == Child::scrutinised) return std::move(search).scrutinise(child.plan);
    if (child.upbringing == Child::estranged) return std::move(search).estrange(child.plan, *child.parent);
    const bool as_in_paper = !settings_.local_search && *settings_.stall_generations == 0;
    return as_in_paper ? std::move(search).evaluate(child.plan)
                       : std::move(search).educate(child.plan, settings_.local_search, child.parent);
  }

  /// Explores from each plan in parallel, and returns the outcomes best first.
  std::vector<SearchOutcome> explore(std::span<const Child> children) {
    const std::size_t room = workspace_.archive.room() / children.size();
    const std::uint64_t seed = random_.seed();
    std::vector<SearchOutcome> outcomes(children.size());
    parallel_each(children.size(), [&](std::size_t n) {
      workspace_.engine.deadline().check();
      outcomes[n] = bring_up(children[n], LocalSearch(workspace_, lessons_, seed + n, room));
    });
    std::stable_sort(outcomes.begin(), outcomes.end(), [](const SearchOutcome& a, const SearchOutcome& b) {
      return a.objective < b.objective;
    });
    return outcomes;
  }

  void learn(SearchOutcome& found) {
    if (lessons_.verdicts.size() > tuning::most_verdicts) lessons_.verdicts.clear();
    for (const auto& [plan, verdict] : found.lessons.verdicts) {
      Verdict& known = lessons_.verdicts.try_emplace(plan, verdict).first->second;
      if (std::pair(verdict.kind, verdict.objective) > std::pair(known.kind, known.objective))
        known = verdict;
    }
    lessons_.observations.absorb(std::move(found.lessons.observations));
    workspace_.archive.absorb(std::move(found.archive));
    workspace_.incumbent.forget_lead();
  }

  /// The paper's children replace their parents, all but the best. Educated children compete with them.
  [[nodiscard]] Population survivors(const Population& parents, Population children) const {
    const auto elders = static_cast<std::ptrdiff_t>(
        settings_.local_search ? parents.size() : std::min<std::size_t>(1, parents.size()));
    Population next(parents.begin(), parents.begin() + elders);
    for (Individual& child : children) {
      const auto same = [&](const Individual& other) { return other.plan == child.plan; };
      if (!settings_.local_search || std::none_of(next.begin(), next.end(), same))
        next.push_back(std::move(child));
    }
    std::stable_sort(next.begin(), next.end(),
                     [](const Individual& a, const Individual& b) { return a.objective < b.objective; });
    next.resize(std::min(next.size(), size_));
    return next;
  }

  const Workspace& workspace_;
  const PlanSpace& space_;
  const SolverOptions& settings_;
  std::size_t size_;
  Random random_;
  bool forecasts_;
  Lessons lessons_;
};

}  // namespace

StopReason run_dshga(const Workspace& workspace, const SolverOptions& settings,
                     const std::optional<Plan>& hint) {
  return workspace.space.free().empty() ? StopReason::converged : Dshga(workspace, settings).run(hint);
}

}  // namespace depotwise
