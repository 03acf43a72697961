// What the studies of one question share: a solver and its caches, the samples, and every plan found so far.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "depotwise/core/analysis/findings.hpp"
#include "depotwise/core/analysis/pace.hpp"
#include "depotwise/core/analysis/question.hpp"
#include "depotwise/core/solver/solver.hpp"

namespace depotwise {

class Workbench {
 public:
  /// All four must outlive the workbench.
  Workbench(const Network& the_network, const Scenarios& the_scenarios, const Question& the_question,
            Pace& the_pace);

  const Network& network;
  const Scenarios& scenarios;
  const Question& question;
  Pace& pace;

  /// The solver that sees a sample. Only that of all the scenarios outlives the next call.
  Solver& solver(const Sample& sample = {});
  /// The scenarios that a holdout or a fold keeps from its search, or else those that it leaves.
  [[nodiscard]] std::vector<std::size_t> split(const Sample& sample, bool held) const;
  [[nodiscard]] Scenarios held_back(const Sample& sample) const;
  const Clustering& clustering();

  /// The question's options, with a share of the time that is left.
  [[nodiscard]] SolverOptions options(double time_share = 1) const;
  /// The same for a short search that starts from the plans found so far.
  [[nodiscard]] SolverOptions follow_up_options(double time_share = 1) const;

  Result run(const Search& search, double time_share);
  /// Keeps what a search found, whether it ran here or elsewhere.
  void remember(const Search& search, const Result& result);

  struct Found {
    Status status = Status::feasible;
    PricedPlan priced;  ///< On the search's own sample.
  };
  /// What the search for this objective on this sample found, if it ran and found a plan.
  [[nodiscard]] std::optional<Found> found(const Objective& objective, const Sample& sample = {}) const;
  /// The best on all scenarios of the plans that any search found. Nothing if the objective's own search
  /// found none.
  std::optional<Found> best(const Objective& objective);

  /// Nothing if the run must stop.
  std::optional<PricedPlan> price(const Objective& objective, const Plan& plan, const Sample& sample = {});
  std::optional<PricedPlan> price_with(Solver& other, const Objective& objective, const Plan& plan);

 private:
  struct Memo {
    Objective objective;
    Sample sample;
    Found found;
    bool searched = false;
  };

  Scenarios scenarios_of(const Sample& sample);
  Result run_chosen(const Search& search, double time_share);
  std::optional<Result> run_chosen_on_stand_ins(const SolverOptions& chosen_options);

  Solver solver_;
  Sample side_sample_;
  std::optional<Scenarios> side_scenarios_;
  std::optional<Solver> side_solver_;
  std::optional<Clustering> clustering_;
  std::vector<Memo> memos_;
  std::vector<Plan> pool_;  ///< Distinct plans, the latest last.
};

PricedPlan priced_plan(const PlanReport& report);

}  // namespace depotwise
