#include "depotwise/core/exact/prover.hpp"

#include "depotwise/core/exact/benders.hpp"
#include "depotwise/core/exact/cbc_master.hpp"
#include "depotwise/core/exact/enumeration.hpp"
#include "depotwise/core/exact/extensive_proof.hpp"
#include "depotwise/core/exact/single_source/lagrangian_proof.hpp"
#include "depotwise/core/recourse/lp/lp_stage.hpp"
#include "depotwise/core/search/tuning.hpp"

namespace depotwise {
namespace {

class Prover {
 public:
  Prover(const Workspace& workspace, const Objective& objective, double gap, const ProofBudget& budget,
         Proof& proof)
      : workspace_(workspace),
        space_(workspace.space),
        incumbent_(workspace.incumbent),
        objective_(objective),
        gap_(gap),
        budget_(budget),
        proof_(proof),
        oracle_(workspace),
        master_{space_.all_rules()} {}

  bool run() {
    const bool convex = incumbent_.measure().convex_in_plan();
    if (budget_.lagrangian_effort > 0) {
      const ProofOutcome outcome =
          prove_by_lagrangian(workspace_, gap_, budget_.lagrangian_effort, budget_.seed, proof_);
      if (outcome == ProofOutcome::proved) return true;
      if (outcome == ProofOutcome::bounded && budget_.lagrangian_effort < unlimited) return false;
    }
    add_cut_at(space_.widest());
    if (master_.objective.empty()) return true;

    if (budget_.may_use_cbc) {
      proof_.method = ProofMethod::cbc;
      // The enumeration evaluates nothing that CBC has ruled out. It checks CBC's arithmetic, and settles
      // ties.
      if (close_with_cbc()) return enumerate(master_.objective);
      if (!convex && budget_.may_enumerate) {
        proof_.method = ProofMethod::enumeration;
        return enumerate(master_.objective);
      }
    }
    if (budget_.extensive_nodes > 0) {
      proof_.method = ProofMethod::cbc;
      const ProofOutcome outcome =
          prove_extensive_form(workspace_, objective_, gap_, budget_.extensive_nodes, proof_);
      if (outcome != ProofOutcome::refused) return outcome == ProofOutcome::proved;
    }

    proof_.method = ProofMethod::benders;
    BendersTree tree(workspace_, oracle_, master_.objective.front(), gap_, proof_, budget_.seed);
    for (const Cut& cut : std::span(master_.objective).subspan(1)) tree.master().add_objective_cut(cut);
    const bool enumerable = !convex && budget_.may_enumerate && space_.bits() <= tuning::most_enumerated_bits;
    if (tree.search(budget_.cut_rounds, budget_.may_branch && !enumerable)) return true;
    if (!enumerable) return false;
    proof_.method = ProofMethod::enumeration;
    return enumerate(tree.master().objective_cuts(space_.decisions().size()));
  }

 private:
  void add_cut_at(const Plan& plan) {
    Probe probe = oracle_.probe(opening_of(plan));
    probe.feasible ? master_.objective.push_back(std::move(probe.cut))
                   : master_.rules.push_back(rule_of(probe.cut));
    ++proof_.cuts;
  }

  /// CBC names the plan of lowest bound, Clp evaluates it, and a no-good cut takes it away, until no plan
  /// that is left can beat the incumbent.
  bool close_with_cbc() {
    const std::unique_ptr<SecondStage> stage = lp_stage(space_.program());
    RecourseEngine engine(*stage, workspace_.engine.deadline());
    Recourse clp(engine);
    if (incumbent_.best()) {
      add_cut_at(incumbent_.best()->plan);
      master_.rules.push_back(no_good(incumbent_.best()->plan));
    }
    double last_bound = -unlimited;
    for (std::size_t round = 0; round < tuning::most_cbc_rounds; ++round) {
      const MasterOutcome outcome =
          solve_with_cbc(master_, space_, tuning::most_cbc_nodes, engine.deadline());
      proof_.nodes += outcome.nodes;
      if (!outcome.complete) return false;
      const double best = incumbent_.objective();
      if (outcome.bound >= best - tie_tolerance(best)) return true;
      const auto rounds_left = static_cast<double>(tuning::most_cbc_rounds - round);
      if (round > 2 && outcome.bound + 10 * rounds_left * (outcome.bound - last_bound) < best) return false;
      last_bound = outcome.bound;

      const Plan& plan = *outcome.plan;
      incumbent_.count_plans(1);
      if (const std::optional<Costs> costs = space_.allows(plan) ? clp.evaluate(plan) : std::nullopt)
        incumbent_.challenge(plan, *costs);
      workspace_.engine.count(space_.program().scenarios.size());
      raise_bound_with_care(outcome.bound);
      add_cut_at(plan);
      master_.rules.push_back(no_good(plan));
    }
    return false;
  }

  /// CBC's bound is only as good as its tolerances, which are a share of the steepest slope.
  void raise_bound_with_care(double bound) {
    double steepest = 0;
    for (const Cut& cut : master_.objective)
      steepest = std::max({steepest, cut.steepest(), 1e-6 * std::abs(cut.constant)});
    incumbent_.raise_bound(std::min(bound - 1e-7 * steepest, incumbent_.least_objective()));
  }

  bool enumerate(std::span<const Cut> bounds) {
    proof_.nodes += enumerate_plans(workspace_, bounds);
    if (incumbent_.best()) incumbent_.raise_bound(incumbent_.least_objective());
    return true;
  }

  const Workspace& workspace_;
  const PlanSpace& space_;
  Incumbent& incumbent_;
  const Objective& objective_;
  double gap_;
  ProofBudget budget_;
  Proof& proof_;
  CutOracle oracle_;
  MasterProblem master_;
};

}  // namespace

void prove(const Workspace& workspace, const Objective& objective, double gap, const ProofBudget& budget,
           Proof& proof) {
  const Deadline clock;
  try {
    proof.complete = Prover(workspace, objective, gap, budget, proof).run();
  } catch (const Interrupted&) {
    proof.seconds = clock.elapsed();
    throw;
  }
  proof.seconds = clock.elapsed();
}

}  // namespace depotwise
