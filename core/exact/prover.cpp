#include "depotwise/core/exact/prover.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "depotwise/core/exact/benders.hpp"
#include "depotwise/core/exact/cbc_master.hpp"
#include "depotwise/core/exact/enumeration.hpp"

namespace depotwise {
namespace {

/// CBC starts afresh at every round, so it is the master only of small networks, and only while it gains.
constexpr std::size_t most_cbc_centers = 16;
constexpr std::size_t most_cbc_rounds = 12;
constexpr std::size_t most_cbc_nodes = 2000;

class Prover {
 public:
  Prover(const Workspace& workspace, double gap, const ProofBudget& budget, Proof& proof)
      : workspace_(workspace),
        incumbent_(workspace.incumbent),
        network_(workspace.space.network()),
        gap_(gap),
        budget_(budget),
        proof_(proof),
        oracle_(workspace),
        master_{limit_cuts(network_)} {
    master_.constraints.insert(master_.constraints.end(), workspace.space.capacity_cuts().begin(),
                               workspace.space.capacity_cuts().end());
  }

  bool run() {
    const bool convex = incumbent_.measure().convex_in_plan();
    const std::size_t free = workspace_.space.free().size();
    add_cut_at(widest_plan(network_));
    if (master_.objective.empty()) return true;

    if (free <= most_cbc_centers) {
      proof_.method = ProofMethod::cbc;
      // The enumeration prices nothing that CBC has ruled out. It checks CBC's arithmetic, and settles ties.
      if (close_with_cbc()) return enumerate(master_.objective);
      if (!convex && budget_.may_enumerate) {
        proof_.method = ProofMethod::enumeration;
        return enumerate(master_.objective);
      }
    }
    proof_.method = ProofMethod::benders;
    BendersTree tree(workspace_, oracle_, master_.objective.front(), gap_, proof_);
    for (const Cut& cut : std::span(master_.objective).subspan(1)) tree.master().add_objective_cut(cut);
    const bool enumerable = !convex && budget_.may_enumerate && free <= most_enumerated_centers;
    if (tree.search(budget_.cut_rounds, budget_.may_branch && !enumerable)) return true;
    if (!enumerable) return false;
    proof_.method = ProofMethod::enumeration;
    return enumerate(tree.master().objective_cuts());
  }

 private:
  void add_cut_at(const Plan& plan) {
    Probe probe = oracle_.probe(opening_of(plan));
    (probe.costs ? master_.objective : master_.constraints).push_back(std::move(probe.cut));
    ++proof_.cuts;
  }

  /// CBC names the plan of lowest bound, Clp prices it, and a no-good cut takes it away, until no plan that
  /// is left can beat the incumbent.
  bool close_with_cbc() {
    Recourse clp(workspace_.engine, RecourseSolver::clp);
    if (incumbent_.best()) {
      add_cut_at(incumbent_.best()->plan);
      master_.constraints.push_back(no_good_cut(incumbent_.best()->plan));
    }
    double last_bound = -unlimited;
    for (std::size_t round = 0; round < most_cbc_rounds; ++round) {
      const MasterOutcome outcome =
          solve_with_cbc(master_, network_, most_cbc_nodes, workspace_.engine.deadline());
      proof_.nodes += outcome.nodes;
      if (!outcome.complete) return false;
      const double best = incumbent_.objective();
      if (outcome.bound >= best - tie_tolerance(best)) return true;
      incumbent_.raise_bound(outcome.bound);
      const auto rounds_left = static_cast<double>(most_cbc_rounds - round);
      if (round > 2 && outcome.bound + 10 * rounds_left * (outcome.bound - last_bound) < best) return false;
      last_bound = outcome.bound;

      const Plan& plan = *outcome.plan;
      incumbent_.count_plans(1);
      if (const std::optional<Costs> costs = within_limits(network_, plan) ? clp.price(plan) : std::nullopt)
        incumbent_.challenge(plan, *costs);
      add_cut_at(plan);
      master_.constraints.push_back(no_good_cut(plan));
    }
    return false;
  }

  bool enumerate(std::span<const Cut> bounds) {
    proof_.nodes += enumerate_plans(workspace_, bounds);
    if (incumbent_.best()) incumbent_.raise_bound(incumbent_.objective());
    return true;
  }

  const Workspace& workspace_;
  Incumbent& incumbent_;
  const Network& network_;
  double gap_;
  ProofBudget budget_;
  Proof& proof_;
  CutOracle oracle_;
  MasterProblem master_;
};

}  // namespace

void prove(const Workspace& workspace, double gap, const ProofBudget& budget, Proof& proof) {
  proof.complete = Prover(workspace, gap, budget, proof).run();
}

}  // namespace depotwise
