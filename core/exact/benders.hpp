// Branch and Benders cut, in one search tree.
//
// On a convex objective the tree also finds the plans. It dives from the root, and then takes turns with two
// heuristics: descents, and small trees around the incumbent.
#pragma once

#include <optional>
#include <queue>

#include "depotwise/core/exact/cut_descent.hpp"
#include "depotwise/core/exact/neighbourhoods.hpp"
#include "depotwise/core/exact/pseudo_costs.hpp"

namespace depotwise {

class BendersTree {
 public:
  /// `first` is a cut on the objective. The other arguments must outlive the tree, which counts its work in
  /// `proof`.
  BendersTree(const Workspace& workspace, CutOracle& oracle, const Cut& first, double gap, Proof& proof,
              std::uint64_t seed = 1);

  /// Searches until the gap is closed, and then returns true, or until the oracle has made `most_probes`,
  /// or some more if the tree is ending. Raises the incumbent's bound as it goes. Throws Interrupted.
  bool search(double most_probes, bool may_branch);

  [[nodiscard]] MasterLp& master() { return solver_.master(); }

 private:
  struct Task {
    Node node;
    std::optional<Branch> branch;

    bool operator<(const Task& other) const { return node.bound > other.node.bound; }
  };

  /// The whole tree, or one that searches a neighbourhood and proves nothing.
  struct Frontier {
    Pruner pruner;
    std::priority_queue<Task> waiting;
    /// One child is followed down, as its warm starts are fresh, before the lowest bound has its turn.
    std::optional<Task> next;

    [[nodiscard]] bool empty() const { return !next && waiting.empty(); }
    Task take();
  };

  /// When a heuristic is next due, in second stages solved. Each try that finds nothing makes the wait
  /// longer.
  struct Turn {
    double due = 0;
    double failures = 0;
  };

  [[nodiscard]] double waiting() const { return static_cast<double>(tree_.waiting.size()); }
  [[nodiscard]] bool is_ending() const;
  [[nodiscard]] double patience(const Turn& turn) const;
  void take_turn(Turn& turn, const std::function<void()>& heuristic);
  std::optional<Relaxation> cut_root(Node& root);
  std::optional<Relaxation> solve(Task& task, Frontier& frontier);
  void branch(const Node& node, const Relaxation& relaxation, Frontier& frontier);
  void search_neighbourhood(const Node& root, const Relaxation& relaxation);
  void report_bound(double node_bound);

  const Workspace& workspace_;
  Proof& proof_;
  CutOracle& oracle_;
  NodeSolver solver_;
  PseudoCosts pseudo_costs_;
  Frontier tree_;
  double most_waiting_ = 0;
  bool finds_plans_;
  Random random_;
  Neighbourhoods neighbourhoods_;
  Turn neighbourhood_turn_;
  CutDescent descent_;
  Turn descent_turn_;
};

}  // namespace depotwise
