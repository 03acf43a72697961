#include "depotwise/core/exact/benders.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "depotwise/core/exact/dives.hpp"

namespace depotwise {

BendersTree::BendersTree(const Workspace& workspace, CutOracle& oracle, const Cut& first, double gap,
                         Proof& proof, std::uint64_t seed)
    : workspace_(workspace),
      proof_(proof),
      oracle_(oracle),
      solver_(workspace, oracle, first, proof),
      pseudo_costs_(workspace.space.program()),
      tree_{{workspace.incumbent, gap, first.lowest(),
             objective_step(workspace.space.program(), workspace.incumbent.measure())}},
      finds_plans_(workspace.incumbent.measure().convex_in_plan() && workspace.space.free_sources().empty()),
      random_(seed) {
  const double rounds = std::max(tuning::rounds_before_descents, 3 * static_cast<double>(solver_.flags()));
  descents_.due = rounds * static_cast<double>(workspace.space.program().scenarios.size());
}

BendersTree::Task BendersTree::Frontier::take() {
  if (next) return *std::exchange(next, std::nullopt);
  Task task = waiting.top();
  waiting.pop();
  return task;
}

void BendersTree::report_bound(double node_bound) {
  const double waiting = tree_.waiting.empty() ? unlimited : tree_.waiting.top().node.bound;
  const double bound = tree_.pruner.overall(std::min(node_bound, waiting));
  if (std::isfinite(bound)) workspace_.incumbent.raise_bound(bound);
}

bool BendersTree::search(double most_probes, bool may_branch) {
  solver_.stop_after(most_probes);
  if (finds_plans_)
    oracle_.start_merging(tree_.pruner.gap() < tuning::loose_gap ? tuning::merged_groups
                                                                 : tuning::merged_groups_for_a_loose_gap);
  Node root = solver_.root();
  ++proof_.nodes;
  if (const std::optional<Relaxation> relaxation = cut_root(root)) {
    if (!may_branch || solver_.exhausted()) return false;
    branch(root, *relaxation, tree_);
  }
  while (!tree_.empty()) {
    Task task = tree_.take();
    const std::optional<Relaxation> relaxation = solve(task, tree_);
    if (!relaxation) continue;
    if (solver_.exhausted()) return false;
    take_turn(neighbourhoods_, tuning::neighbourhood_patience,
              [&] { search_neighbourhood(root, *relaxation); });
    take_turn(descents_, tuning::descent_patience, [&] { descend_near(workspace_, *relaxation, random_); });
    branch(task.node, *relaxation, tree_);
  }
  report_bound(unlimited);
  return true;
}

/// Each better plan narrows the gap against which the root is cut, and more cuts make the next dive better.
std::optional<Relaxation> BendersTree::cut_root(Node& root) {
  Pruner eager = tree_.pruner.with_gap(tuning::heuristic_gap_share * tree_.pruner.gap());
  for (double room = unlimited;;) {
    std::optional<Relaxation> relaxation =
        solver_.tighten(root, tree_.pruner, tuning::root_cutting, [&] { report_bound(root.bound); });
    if (!relaxation || !finds_plans_ || solver_.exhausted() ||
        !(tree_.pruner.room_above(root.bound) < room / 2))
      return relaxation;
    room = tree_.pruner.room_above(root.bound);
    dive(solver_, root, *relaxation, eager);
    // A new best plan may have changed the merged scenarios.
    if (oracle_.merging_error() > 0) root.ceiling = unlimited;
  }
}

std::optional<Relaxation> BendersTree::solve(Task& task, Frontier& frontier) {
  Node& node = task.node;
  if (frontier.pruner.prunes(node.bound)) return std::nullopt;
  ++proof_.nodes;
  const double parent_bound = node.bound;
  std::optional<Relaxation> relaxation = solver_.tighten(node, frontier.pruner, tuning::node_cutting, [&] {
    if (&frontier == &tree_) report_bound(node.bound);
  });
  if (const double cutoff = frontier.pruner.cutoff(); task.branch && cutoff < unlimited)
    pseudo_costs_.learn(*task.branch, std::max(0.0, std::min(node.bound, cutoff) - parent_bound));
  return relaxation;
}

void BendersTree::branch(const Node& node, const Relaxation& relaxation, Frontier& frontier) {
  const std::size_t variable =
      pseudo_costs_.choose(node, relaxation, frontier.pruner.room_above(node.bound), solver_.master());
  const auto child = [&](bool up) {
    Task task{{node.box, node.bound, node.steadier}};
    task.branch = Branch::narrow(task.node.box, relaxation, variable, up);
    return task;
  };
  frontier.waiting.push(child(false));
  frontier.next = child(true);
}

void BendersTree::search_neighbourhood(const Node& root, const Relaxation& relaxation) {
  const Incumbent& incumbent = workspace_.incumbent;
  const std::span<const double> point = solver_.flags_of(relaxation.point);
  Node node{root.box, root.bound, {point.begin(), point.end()}};
  for (std::size_t j = 0; j < solver_.flags(); ++j) {
    const double value = incumbent.best()->plan[j] ? 1 : 0;
    if (!is_fractional(relaxation.point[j]) && std::round(relaxation.point[j]) == value)
      node.box.low[j] = node.box.high[j] = value;
  }
  const double began = solver_.probes();
  Frontier frontier{
      tree_.pruner.with_gap(tuning::heuristic_gap_share * tree_.pruner.gap()), {}, Task{std::move(node)}};
  const double most = std::max(tuning::least_neighbourhood_probes, tuning::neighbourhood_share * began);
  while (!frontier.empty() && solver_.probes() < began + most && !solver_.exhausted()) {
    Task task = frontier.take();
    if (const std::optional<Relaxation> optimum = solve(task, frontier))
      branch(task.node, *optimum, frontier);
  }
}

/// The tree then gets at least `patience` times the heuristic's work.
void BendersTree::take_turn(Turn& turn, double patience, const std::function<void()>& heuristic) {
  const auto work = [&] { return static_cast<double>(workspace_.engine.lp_solves()); };
  const double began = work();
  const double before = workspace_.incumbent.objective();
  if (!finds_plans_ || before == unlimited || began < turn.due) return;
  heuristic();
  turn.failures = workspace_.incumbent.objective() < before ? 0 : turn.failures + 1;
  const double spent = work() - began;
  for (Turn* each : {&neighbourhoods_, &descents_}) each->due += spent;
  turn.due = work() + patience * spent * (1 + tuning::patience_for_each_failure * turn.failures);
}

}  // namespace depotwise
