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
      random_(seed),
      descent_(workspace, solver_, tree_.pruner.for_a_heuristic().gap()) {}

BendersTree::Task BendersTree::Frontier::take() {
  if (next) return *std::exchange(next, std::nullopt);
  Task task = waiting.top();
  waiting.pop();
  return task;
}

bool BendersTree::is_ending() const {
  return waiting() < tuning::ending_share * most_waiting_;
}

void BendersTree::report_bound(double node_bound) {
  const double lowest = tree_.waiting.empty() ? unlimited : tree_.waiting.top().node.bound;
  const double bound = tree_.pruner.overall(std::min(node_bound, lowest));
  if (std::isfinite(bound)) workspace_.incumbent.raise_bound(bound);
}

bool BendersTree::search(double most_probes, bool may_branch) {
  solver_.stop_after(most_probes);
  if (finds_plans_) oracle_.start_merging(tree_.pruner.gap());
  Node root = solver_.root();
  ++proof_.nodes;
  if (const std::optional<Relaxation> relaxation = cut_root(root)) {
    if (!may_branch || solver_.exhausted()) return false;
    branch(root, *relaxation, tree_);
  }
  while (!tree_.empty()) {
    most_waiting_ = std::max(most_waiting_, waiting());
    solver_.stop_after(is_ending() ? tuning::overtime_for_an_ending_tree * most_probes : most_probes);
    Task task = tree_.take();
    const std::optional<Relaxation> relaxation = solve(task, tree_);
    if (!relaxation) continue;
    if (solver_.exhausted()) return false;
    take_turn(descent_turn_, [&] { descent_.run(relaxation->point, random_); });
    take_turn(neighbourhood_turn_, [&] { search_neighbourhood(root, *relaxation); });
    branch(task.node, *relaxation, tree_);
  }
  report_bound(unlimited);
  return true;
}

/// Each better plan narrows the gap against which the root is cut, and more cuts make the next dive better.
std::optional<Relaxation> BendersTree::cut_root(Node& root) {
  Pruner eager = tree_.pruner.for_a_heuristic();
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
  // A heuristic may have found a better plan since the node was solved.
  if (frontier.pruner.prunes(node.bound)) return;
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
  const Plan& best = workspace_.incumbent.best()->plan;
  Node node{neighbourhoods_.draw(root.box, workspace_.space.decisions(), best, relaxation.point, random_),
            root.bound, opening_of(best)};
  const double began = solver_.probes();
  Frontier frontier{tree_.pruner.for_a_heuristic(), {}, Task{std::move(node)}};
  const double most = std::max(tuning::least_neighbourhood_probes, tuning::neighbourhood_share * began);
  while (!frontier.empty() && solver_.probes() < began + most && !solver_.exhausted()) {
    Task task = frontier.take();
    if (const std::optional<Relaxation> optimum = solve(task, frontier))
      branch(task.node, *optimum, frontier);
  }
  neighbourhoods_.adapt(frontier.empty());
}

/// How many times a heuristic's work the tree gets before its next turn.
double BendersTree::patience(const Turn& turn) const {
  const auto sites = static_cast<double>(workspace_.space.free_sites().size());
  const double fewness =
      tuning::sites_for_patience / std::clamp(sites, tuning::sites_for_patience, tuning::many_sites);
  return fewness * tuning::patience * (1 + fewness * tuning::patience_for_each_failure * turn.failures) *
         (1 + tuning::large_tree / waiting()) *
         (tree_.pruner.gap() < tuning::loose_gap ? 1 : tuning::patience_for_a_loose_gap);
}

void BendersTree::take_turn(Turn& turn, const std::function<void()>& heuristic) {
  const auto work = [&] { return static_cast<double>(workspace_.engine.lp_solves()); };
  const double began = work();
  const double before = workspace_.incumbent.objective();
  if (!finds_plans_ || before == unlimited || began < turn.due || waiting() < tuning::small_tree ||
      is_ending())
    return;
  heuristic();
  turn.failures = workspace_.incumbent.objective() < before ? 0 : turn.failures + 1;
  const double spent = work() - began;
  for (Turn* each : {&neighbourhood_turn_, &descent_turn_}) each->due += spent;
  turn.due = work() + patience(turn) * spent;
}

}  // namespace depotwise
