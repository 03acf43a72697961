#include "depotwise/core/exact/single_source/lagrangian_proof.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

#include "depotwise/core/exact/pruner.hpp"
#include "depotwise/core/exact/single_source/knapsack_relaxation.hpp"
#include "depotwise/core/exact/single_source/node.hpp"
#include "depotwise/core/exact/single_source/plan_finder.hpp"
#include "depotwise/core/exact/single_source/priced_relaxation.hpp"
#include "depotwise/core/runtime/parallel.hpp"

namespace depotwise {
namespace location {
namespace {

/// The objective of every plan is at least `scale` times its mean cost under the weights.
struct Weighting {
  std::vector<double> weights;
  double scale = 0;

  bool operator==(const Weighting&) const = default;
};

/// A convex objective is homogeneous, so its tangent at any costs is such a bound.
Weighting weighting_at(const RiskMeasure& measure, const Costs& costs, std::span<const double> p) {
  Weighting weighting{measure.cost_slopes(CostProfile(costs), p)};
  weighting.scale = std::accumulate(weighting.weights.begin(), weighting.weights.end(), 0.0);
  for (double& weight : weighting.weights) weight /= weighting.scale > 0 ? weighting.scale : 1;
  return weighting;
}

Weighting weighting_at(const Incumbent& incumbent) {
  const std::vector<double>& p = incumbent.start().worst.distribution;
  return weighting_at(incumbent.measure(), incumbent.best() ? incumbent.best()->costs : Costs(p.size()), p);
}

/// Explores the nodes of least bound, a batch at a time. A batch shares one cutoff, so that threads change
/// nothing.
class LagrangianTree {
 public:
  LagrangianTree(const Workspace& workspace, double gap, Random& random, Proof& proof)
      : deadline_(workspace.engine.deadline()),
        incumbent_(workspace.incumbent),
        proof_(proof),
        weighting_(weighting_at(incumbent_)),
        table_(workspace.space.program(), weighting_.weights),
        problem_(LocationProblem::of(workspace.space, table_)),
        pruner_(incumbent_, gap, weighting_.scale * problem_.floor(),
                problem_.whole_costs ? weighting_.scale : 0),
        finder_(workspace, problem_, table_, random) {
    Node root{.domain = Domain(problem_)};
    if (root.domain.propagate()) open_.emplace(root.bound, std::move(root));
  }

  [[nodiscard]] const Weighting& weighting() const { return weighting_; }

  void step() {
    std::vector<Suggestion> suggestions;
    for (Exploration& found : explore_all(next_batch())) {
      ++proof_.nodes;
      steps_ += found.steps;
      if (found.suggestion) suggestions.push_back(std::move(*found.suggestion));
      for (Node& child : found.children) open_.emplace(child.bound, std::move(child));
    }
    finder_.follow(suggestions);
    prune();
    const bool its_turn =
        static_cast<double>(finder_.steps()) < tuning::finder_share * static_cast<double>(steps_);
    if (its_turn && !open_.empty()) finder_.intensify(suggestions);
    prune();
  }

  /// Whether the weights have given all the bound that they can.
  [[nodiscard]] bool exhausted() const { return open_.empty(); }
  [[nodiscard]] bool proved() const { return exhausted() && cutoff_ >= goal_; }
  [[nodiscard]] bool has_knapsacks() const { return problem_.knapsacks; }
  [[nodiscard]] double effort() const {
    return tuning::step_effort * static_cast<double>(steps_ + finder_.steps());
  }

 private:
  /// Also raises the incumbent's bound.
  void prune() {
    goal_ = std::min(goal_, pruner_.cutoff() / weighting_.scale);
    cutoff_ = std::min(cutoff_, goal_);
    // A plan with another worst case may cost less under the weights. No bound can pass that cost.
    if (finder_.least_cost() < goal_) {
      const double slack = incumbent_.objective() / weighting_.scale - goal_;
      cutoff_ = std::min(cutoff_, finder_.least_cost() - slack / 2);
    }
    open_.erase(open_.lower_bound(cutoff_), open_.end());
    const double least = open_.empty() ? cutoff_ : open_.begin()->first;
    if (std::isfinite(least)) incumbent_.raise_bound(pruner_.overall(weighting_.scale * least));
  }

  /// When memory runs short, the nodes of highest bound go first, as they are soonest done with.
  std::vector<Node> next_batch() {
    std::vector<Node> nodes;
    while (!open_.empty() && nodes.size() < tuning::nodes_at_once) {
      const bool crowded = open_.size() * open_.begin()->second.bytes() > tuning::most_tree_bytes;
      nodes.push_back(std::move(open_.extract(crowded ? std::prev(open_.end()) : open_.begin()).mapped()));
    }
    return nodes;
  }

  [[nodiscard]] std::vector<Exploration> explore_all(const std::vector<Node>& nodes) const {
    std::vector<Exploration> found(nodes.size());
    parallel_each(nodes.size(), [&](std::size_t n) {
      const std::unique_ptr<Relaxation> relaxation =
          problem_.knapsacks ? knapsack_relaxation(problem_, nodes[n].domain)
                             : priced_relaxation(problem_, table_, nodes[n].domain);
      found[n] = explore(nodes[n], *relaxation, cutoff_, deadline_);
    });
    return found;
  }

  const Deadline& deadline_;
  Incumbent& incumbent_;
  Proof& proof_;
  Weighting weighting_;
  DemandTable table_;
  LocationProblem problem_;
  Pruner pruner_;
  PlanFinder finder_;
  std::multimap<double, Node> open_;  ///< By bound.
  /// What a proof needs of every node. It never rises, though a plan that wins a tie may cost a hair more.
  double goal_ = pruner_.cutoff() / weighting_.scale;
  double cutoff_ = goal_;  ///< Plans that cost this much have been dropped.
  std::size_t steps_ = 0;
};

}  // namespace
}  // namespace location

bool fits_lagrangian_proof(const PlanSpace& space, const RiskMeasure& measure) {
  const std::span<const double> q = space.program().scenarios.probabilities();
  return measure.convex_in_plan() && location::weighting_at(measure, Costs(q.size()), q).scale > 0 &&
         location::LocationProblem::fits(space);
}

ProofOutcome prove_by_lagrangian(const Workspace& workspace, double gap, double most_effort,
                                 std::uint64_t seed, Proof& proof) {
  proof.method = ProofMethod::lagrangian;
  Random random(seed);
  for (int pass = 0; pass < tuning::most_weightings; ++pass) {
    location::LagrangianTree tree(workspace, gap, random, proof);
    // Without knapsacks the bound may creep, so other methods must get their turn.
    if (!tree.has_knapsacks()) most_effort = std::min(most_effort, tuning::lagrangian_effort);
    // The weights should be those of a good plan's worst case, and the first root finds one.
    const auto outdated = [&] { return tree.weighting() != location::weighting_at(workspace.incumbent); };
    do {
      tree.step();
    } while (!tree.exhausted() && tree.effort() < most_effort && !(pass == 0 && outdated()));
    if (tree.proved()) return ProofOutcome::proved;
    most_effort -= tree.effort();
    if (most_effort <= 0) return workspace.incumbent.best() ? ProofOutcome::bounded : ProofOutcome::refused;
    if (!outdated()) break;
  }
  return ProofOutcome::refused;
}

}  // namespace depotwise
