#include "depotwise/core/exact/node_solver.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace depotwise {
namespace {

constexpr double integrality = 1e-7;

std::vector<IndexRange> tiers_of(const Program& program) {
  const auto centers = static_cast<Index>(program.chain.centers.size());
  const auto sites = static_cast<Index>(program.decisions().sites());
  std::vector<IndexRange> tiers{{0, centers}};
  if (sites > centers) tiers.push_back({centers, sites});
  return tiers;
}

Cut with_more_slopes(Cut cut, std::size_t count) {
  cut.slopes.resize(cut.slopes.size() + count);
  return cut;
}

Opening rounded(std::span<const double> point) {
  Opening whole(point.size());
  std::ranges::transform(point, whole.begin(), [](double value) { return std::round(value); });
  return whole;
}

void narrow_by_reduced_costs(Box& box, const Relaxation& relaxation, Pruner& pruner) {
  for (std::size_t j = 0; j < box.low.size(); ++j) {
    const double slope = relaxation.reduced_costs[j];
    while (box.low[j] < box.high[j] &&
           pruner.prunes(relaxation.bound + std::abs(slope) * (box.high[j] - box.low[j])))
      slope > 0 ? --box.high[j] : ++box.low[j];
  }
}

/// A probe that finds a better point makes the next step longer, and one that does not makes it shorter.
void steady(Node& node, Opening point, double value) {
  if (value >= node.ceiling) {
    node.step = std::max(tuning::shortest_step, tuning::step_decay * node.step);
    return;
  }
  if (node.ceiling < unlimited) node.step = std::min(tuning::longest_step, tuning::step_growth * node.step);
  node.steadier = std::move(point);
  node.ceiling = value;
}

}  // namespace

bool is_fractional(double value) {
  return std::abs(value - std::round(value)) > integrality;
}

NodeSolver::NodeSolver(const Workspace& workspace, CutOracle& oracle, const Cut& first, Proof& proof)
    : workspace_(workspace),
      oracle_(oracle),
      proof_(proof),
      tiers_(tiers_of(workspace.space.program())),
      master_(with_more_slopes(first, tiers_.size())) {
  for (const Rule& rule : workspace.space.all_rules()) master_.add_rule(rule);
  for (std::size_t counter = flags(); const IndexRange tier : tiers_) {
    Rule count{.terms = {{counter++, -1}}, .equality = true};
    for (Index site = tier.first; site < tier.end; ++site) count.terms.push_back({site, 1});
    master_.add_rule(count);
  }
}

/// With nothing open, each scenario's cut says what a want of capacity costs, and keeps the first optima from
/// having far too little. The search then comes down from the roomiest plan, as slack scenarios solve
/// quickly.
Node NodeSolver::root() {
  const PlanSpace& space = workspace_.space;
  Node node{{opening_of(space.narrowest()), opening_of(space.widest())}};
  take_cut(node.box.low, {.point = node.box.low});
  const std::optional<EvaluatedPlan>& best = workspace_.incumbent.best();
  node.steadier = opening_of(best && !space.allows(space.roomiest()) ? best->plan : space.roomiest());
  for (const IndexRange tier : tiers_) {
    node.box.low.push_back(0);
    node.box.high.push_back(tier.size());
  }
  return node;
}

std::optional<Relaxation> NodeSolver::tighten(Node& node, Pruner& pruner, tuning::Cutting cutting,
                                              const std::function<void()>& on_round) {
  bool separated = true;
  double sliver = tuning::sliver;
  double earlier_gap = unlimited;
  for (int round = 0;; ++round) {
    workspace_.engine.deadline().check();
    const Relaxation relaxation = relax(node, pruner);
    node.bound = std::max(node.bound, relaxation.bound);
    if (on_round) on_round();
    if (pruner.prunes(node.bound)) return std::nullopt;
    narrow_by_reduced_costs(node.box, relaxation, pruner);
    if (exhausted()) return relaxation;
    if (const std::span<const double> low = flags_of(node.box.low);
        std::ranges::equal(low, flags_of(node.box.high))) {
      take_cut({low.begin(), low.end()}, relaxation);
      return std::nullopt;
    }
    const double gap = node.ceiling - node.bound;
    const bool tails_off = round % tuning::tailing_rounds == 0 && gap < unlimited &&
                           gap > tuning::tailing_share * std::exchange(earlier_gap, gap);
    if (round >= cutting.most_rounds || tails_off || gap < cutting.slack * pruner.room_above(node.bound)) {
      const bool whole = std::ranges::none_of(relaxation.point, is_fractional);
      if (whole && round < 2 * cutting.most_rounds &&
          take_cut(rounded(flags_of(relaxation.point)), relaxation).separates)
        continue;
      return relaxation;
    }

    Opening point = point_between(node, relaxation, separated ? node.step : 1, sliver);
    const Outcome outcome = take_cut(point, relaxation, detail_at(node.bound, pruner));
    // Dropping the slivers may be what made the point worse, and would then do so for ever.
    sliver = outcome.value < node.ceiling ? tuning::sliver : 0;
    steady(node, std::move(point), outcome.value);
    if (!outcome.separates && !separated) round = std::max(round, cutting.most_rounds - 1);
    separated = outcome.separates;
  }
}

/// All scenarios are worth solving only where their higher cuts could prune, and the gap leaves too little
/// room for the error. Otherwise a branch is the cheaper way to raise the bound.
Detail NodeSolver::detail_at(double bound, const Pruner& pruner) const {
  const double error = oracle_.merging_error();
  const double allowed = workspace_.incumbent.objective() - pruner.cutoff();
  return pruner.proves() && pruner.room_above(bound) < error && error > tuning::error_share_of_gap * allowed
             ? Detail::full
             : Detail::merged;
}

/// The master's optimum, once the cuts that cost no probe have stopped raising it by much.
Relaxation NodeSolver::relax(const Node& node, const Pruner& pruner) {
  Relaxation relaxation = master_.solve(node.box);
  for (int round = 0; round < tuning::recombining.most_rounds && relaxation.bound < pruner.cutoff();
       ++round) {
    std::optional<Cut> cut = oracle_.recombine(relaxation.point, detail_at(relaxation.bound, pruner));
    const double room = std::min(pruner.room_above(relaxation.bound), node.ceiling - relaxation.bound);
    if (!cut || cut->at(relaxation.point) - relaxation.bound <=
                    tuning::recombining.slack * room + tie_tolerance(relaxation.bound))
      break;
    master_.add_objective_cut(std::move(*cut));
    relaxation = master_.solve(node.box);
  }
  return relaxation;
}

Opening NodeSolver::point_between(const Node& node, const Relaxation& relaxation, double step,
                                  double sliver) const {
  Opening point(flags());
  for (std::size_t j = 0; j < point.size(); ++j) {
    const double optimum = relaxation.point[j];
    const double between =
        optimum + (1 - step) * (std::clamp(node.steadier[j], node.box.low[j], node.box.high[j]) - optimum);
    // Slivers only slow the scenarios down, and a little extra keeps rounding from making the point
    // infeasible.
    point[j] = optimum <= integrality && between < sliver ? 0 : std::min(1.0, between * (1 + 1e-6));
  }
  return point;
}

Probe NodeSolver::estimate(const Plan& plan) {
  ++proof_.cuts;
  Probe probe = oracle_.estimate(opening_of(plan));
  if (probe.feasible) master_.store_objective_cut(probe.cut);
  return probe;
}

void NodeSolver::settle(const Plan& plan) {
  const Opening point = opening_of(plan);
  take_cut(point, {.point = point});
}

NodeSolver::Outcome NodeSolver::take_cut(const Opening& point, const Relaxation& relaxation, Detail detail) {
  Probe probe = oracle_.probe(point, detail);
  ++proof_.cuts;
  const double height = probe.cut.at(relaxation.point);
  if (!probe.feasible) {
    const bool separates = height > 1e-7 * probe.cut.steepest();
    master_.add_constraint(std::move(probe.cut));
    return {unlimited, separates};
  }
  const double value = probe.cut.at(point) + probe.error;
  master_.add_objective_cut(std::move(probe.cut));
  return {value, height > relaxation.bound + tie_tolerance(relaxation.bound)};
}

}  // namespace depotwise
