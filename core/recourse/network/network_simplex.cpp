#include "depotwise/core/recourse/network/network_simplex.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <stdexcept>
#include <utility>

namespace depotwise {
namespace {

constexpr double hidden = std::numeric_limits<double>::quiet_NaN();
constexpr NodeId root = FlowGraph::root;
constexpr double inward = 1;
constexpr double outward = -1;

/// A flow may break its bounds by this share of the scenario's demand.
constexpr double flow_tolerance = 1e-12;

constexpr bool receives_lanes(FlowGraph::Tier tier) {
  return tier == FlowGraph::inlets || tier == FlowGraph::customers;
}

}  // namespace

NetworkSimplex::NetworkSimplex(const FlowGraph& graph, Linking linking)
    : graph_(graph),
      linking_(linking),
      lanes_bounded_(linking == Linking::strong || !graph.lane_capacities().empty()),
      forward_(graph.costs()),
      backward_(lanes_bounded_ ? forward_.size() : graph.size(), unlimited),
      amounts_(graph.mean_amounts()),
      opening_(graph.size(), 1),
      own_capacity_(graph.size(), unlimited),
      intake_(graph.size()),
      parent_(graph.size()),
      potential_(graph.size() + simd::width, hidden),
      tree_(graph.size()),
      hidden_potential_(graph.size()) {
  for (const auto tier :
       {FlowGraph::suppliers, FlowGraph::inlets, FlowGraph::outlets, FlowGraph::customers}) {
    rows_[tier].resize(graph.end(tier) - graph.first(tier));
    row_nodes_[tier].resize(rows_[tier].size());
  }
}

std::optional<double> NetworkSimplex::solve(std::size_t scenario, std::span<const double> opening,
                                            const Basis& start, const Deadline& deadline) {
  load_scenario(scenario, opening);
  if (start.parent.empty()) {
    start_cold();
  } else {
    start_from(start);
  }
  build_tree();

  // Steepest edge can in principle cycle among ties. Well past any honest count of pivots, leave it for a
  // scrambled choice, which does not repeat.
  const std::size_t patience = 1000 + 50 * static_cast<std::size_t>(graph_.size());
  bool feasible = true;
  for (std::size_t count = 0; feasible; ++count, ++pivots_) {
    const std::span<const NodeId> violations = tree_.violations();
    if (violations.empty()) break;
    if (count % 256 == 255 && deadline.passed()) {
      static_cast<void>(finish());
      throw Interrupted();
    }
    if (count > 1000 * patience) throw std::logic_error("the network simplex does not converge");
    feasible = pivot(count < patience ? tree_.steepest(violations)
                                      : violations[(count * 2654435761U >> 16) % violations.size()]);
  }
  const double cost = finish() - graph_.full_revenue(scenario);
  return feasible ? std::optional(cost) : std::nullopt;
}

void NetworkSimplex::prefetch(std::size_t scenario, const Basis& start) const {
  constexpr std::size_t cache_line = 64;
  for (const auto bytes :
       {std::as_bytes(std::span(start.parent)), std::as_bytes(std::span(start.potential)),
        std::as_bytes(std::span(start.saturated)), std::as_bytes(graph_.program().row(scenario))}) {
    for (std::size_t at = 0; at < std::min(bytes.size(), 64 * cache_line); at += cache_line)
      __builtin_prefetch(&bytes[at]);
  }
}

void NetworkSimplex::save(Basis& basis) const {
  basis.parent = parent_;
  for (NodeId v = root + 1; v < graph_.size(); ++v) {
    if (parent_[v] >= root) basis.parent[v] = tree_.parent(v);
  }
  basis.potential.assign(potentials().begin(), potentials().end());
  basis.saturated = saturated_;
}

std::vector<ArcFlow> NetworkSimplex::flows() const {
  std::vector<ArcFlow> flows;
  const auto add = [&](NodeId v, NodeId other, double flow, bool basic) {
    if (const Index arc = graph_.program_arc(v, other); arc != absent)
      flows.push_back({arc, flow > tolerance_ ? flow : 0, basic});
  };
  for (const NodePair arc : saturated_) add(arc.head, arc.tail, capacity(arc.head, arc.tail), false);
  for (NodeId v = root + 1; v < graph_.size(); ++v) {
    if (parent_[v] >= root) add(v, tree_.parent(v), std::abs(tree_.arc(v).flow), true);
  }
  return flows;
}

void NetworkSimplex::load_scenario(std::size_t scenario, std::span<const double> opening) {
  const double* const row = graph_.program().row(scenario).data();
  const double total_demand = graph_.total_demand(scenario);
  tolerance_ = flow_tolerance * total_demand;
  graph_.load_amounts(scenario, amounts_);
  for (NodeId v = graph_.first(FlowGraph::suppliers); v < graph_.end(FlowGraph::suppliers); ++v) {
    own_capacity_[v] = amounts_[v];
  }
  for (std::size_t j = 0; j < opening.size(); ++j) {
    const NodeId inlet = graph_.at(FlowGraph::inlets, j);
    const NodeId outlet = graph_.at(FlowGraph::outlets, j);
    opening_[inlet] = opening_[outlet] = graph_.connected(j) ? opening[j] : 0;
    if (!is_open(inlet)) continue;
    own_capacity_[inlet] = own_capacity_[outlet] =
        std::min(opening[j], 1.0) * std::min(amounts_[inlet], total_demand) +
        std::max(opening[j] - 1, 0.0) * total_demand;
    for (const FlowGraph::VaryingLane& lane : graph_.varying_lanes(j)) {
      forward_[lane.slots[0]] = forward_[lane.slots[1]] = row[lane.column];
    }
  }
  const NodeId first_customer = graph_.first(FlowGraph::customers);
  std::fill_n(intake_.begin(), first_customer, 0);
  std::copy(amounts_.begin() + first_customer, amounts_.end(), intake_.begin() + first_customer);
  saturated_.clear();
}

/// The tree of cheapest routes, which ignores capacities.
void NetworkSimplex::start_cold() {
  std::fill(parent_.begin(), parent_.end(), Basis::absent);
  std::fill(potential_.begin(), potential_.end(), hidden);
  potential_[root] = 0;
  for (NodeId v = root + 1; v < graph_.size(); ++v) {
    if (is_open(v)) hang(v, inward);
  }
}

void NetworkSimplex::start_from(const Basis& basis) {
  std::copy(basis.parent.begin(), basis.parent.end(), parent_.begin());
  std::copy(basis.potential.begin(), basis.potential.end(), potential_.begin());
  for (const NodePair arc : basis.saturated) {
    if (is_open(arc.tail) && is_open(arc.head)) saturate(arc.tail, arc.head);
  }
  for (NodeId inlet = graph_.first(FlowGraph::inlets); inlet < graph_.end(FlowGraph::inlets); ++inlet) {
    if (is_open(inlet) == (parent_[inlet] != Basis::absent)) continue;
    const NodeId outlet = graph_.node(inlet).partner;
    if (is_open(inlet)) {
      // The center buys from its cheapest supplier and sells to its best customer, in full if that pays.
      hang(outlet, outward);
      hang(inlet, inward);
      if (potential_[inlet] + forward_[inlet] < potential_[outlet]) saturate(inlet, outlet);
    } else {
      parent_[inlet] = parent_[outlet] = Basis::absent;
      potential_[inlet] = potential_[outlet] = hidden;
    }
  }
}

/// Makes a node that is not yet in the tree a leaf, on its best arc in or out.
void NetworkSimplex::hang(NodeId v, double direction) {
  hidden_potential_[0] = 0;
  const Crossing best = cheapest_crossing({&v, 1}, direction);
  const bool found = best.ratio < unlimited;
  parent_[v] = found ? best.outside : Basis::floating;
  potential_[v] = found ? direction * best.ratio : 0;
}

void NetworkSimplex::build_tree() {
  for (const NodePair arc : saturated_) {
    const double flow = capacity(arc.head, arc.tail);
    intake_[arc.tail] += flow;
    intake_[arc.head] -= flow;
  }
  tree_.clear();
  for (NodeId v = root + 1; v < graph_.size(); ++v) {
    const NodeId parent = parent_[v];
    if (parent == Basis::absent) continue;
    if (parent == Basis::floating || !is_open(parent)) {
      // An artificial arc that may carry nothing, at the cost that keeps the node's potential.
      tree_.add(v, root, {.flow = intake_[v], .cost = potential_[v]});
      parent_[v] = Basis::floating;
      continue;
    }
    TreeArc arc = tree_arc(v, parent);
    arc.flow = intake_[v];
    tree_.add(v, parent, arc);
  }
  // Flows and potentials are both derived afresh, so rounding does not build up from one solve to the next.
  for (const NodeId v : tree_.balance(tolerance_).subspan(1)) {
    potential_[v] = potential_[tree_.parent(v)] + tree_.arc(v).cost;
  }
}

bool NetworkSimplex::pivot(NodeId top) {
  const double direction = tree_.arc(top).excess() > 0 ? inward : outward;
  const NodeId parent = tree_.parent(top);
  const bool full = parent_[top] != Basis::floating && (direction == inward) == (parent < top);
  if (full) saturate(top, parent);

  const std::span<const NodeId> inside = tree_.subtree(top);
  for (std::size_t n = 0; n < inside.size(); ++n)
    hidden_potential_[n] = std::exchange(potential_[inside[n]], hidden);
  const Crossing entering = cheapest_crossing(inside, direction);
  const bool found = entering.ratio < unlimited;
  const double shift = found ? direction * entering.ratio : 0;
  for (std::size_t n = 0; n < inside.size(); ++n) potential_[inside[n]] = hidden_potential_[n] + shift;
  if (!found) {
    if (full) release(top, parent);
    starved_.assign(inside.begin(), inside.end());
    return false;
  }

  // An arc that takes flow against the way it points was saturated.
  const bool saturated = (direction == inward) == (entering.inside < entering.outside);
  if (saturated) release(entering.inside, entering.outside);
  TreeArc arc = tree_arc(entering.inside, entering.outside);
  if (saturated) arc.flow = arc.low + arc.high;
  tree_.exchange(top, entering.inside, entering.outside, arc);
  parent_[top] = tree_.parent(top);
  return true;
}

/// The residual arc of least reduced cost into, or out of, the given nodes, whose potentials have been moved
/// to `hidden_potential_`.
NetworkSimplex::Crossing NetworkSimplex::cheapest_crossing(std::span<const NodeId> inside, double direction) {
  const bool in = direction == inward;
  const std::array<const double*, 2> residual = {backward_.data(), forward_.data()};
  Crossing best;
  std::array<std::size_t, 4> counts{};
  for (std::size_t n = 0; n < inside.size(); ++n) {
    const NodeId v = inside[n];
    const FlowGraph::Node& node = graph_.node(v);
    const double term = -direction * hidden_potential_[n];
    const std::size_t at = counts[node.tier]++;
    rows_[node.tier][at] = {
        static_cast<std::size_t>(node.lane_base + graph_.first(FlowGraph::across(node.tier))), term};
    row_nodes_[node.tier][at] = v;

    const double ratio = residual[in == (node.partner < v)][v] + term + direction * potential_[node.partner];
    best.inside += (ratio < best.ratio) * (v - best.inside);
    best.ratio = std::min(best.ratio, ratio);
  }
  best.outside = graph_.node(best.inside).partner;

  const auto scan = [&](FlowGraph::Tier tier) {
    if (counts[tier] == 0) return;
    const NodeId first = graph_.first(FlowGraph::across(tier));
    const simd::Least least =
        simd::least_entry(residual[in == receives_lanes(tier)], {rows_[tier].data(), counts[tier]},
                          &potential_[first], direction, graph_.row_length(tier));
    if (least.value < best.ratio) {
      best = {least.value, row_nodes_[tier][least.row], first + static_cast<NodeId>(least.column)};
    }
  };
  scan(in ? FlowGraph::customers : FlowGraph::outlets);
  scan(in ? FlowGraph::inlets : FlowGraph::suppliers);
  if (lanes_bounded_) {
    scan(in ? FlowGraph::outlets : FlowGraph::customers);
    scan(in ? FlowGraph::suppliers : FlowGraph::inlets);
  }
  return best;
}

/// Returns the cost of the flow, and leaves the residual network empty for the next solve.
double NetworkSimplex::finish() {
  double cost = 0;
  std::size_t kept = 0;
  for (const NodePair arc : saturated_) {
    const double refund = backward_[graph_.slot(arc.head, arc.tail)];
    if (refund == unlimited) continue;
    release(arc.head, arc.tail);
    cost -= refund * capacity(arc.head, arc.tail);
    saturated_[kept++] = arc;
  }
  saturated_.resize(kept);
  for (NodeId v = root + 1; v < graph_.size(); ++v) {
    // A flow that is only rounding must not be charged: its arc may be a shortage with a forbidding cost.
    const TreeArc& arc = tree_.arc(v);
    cost += (is_open(v) & (std::abs(arc.flow) > tolerance_)) * arc.flow * arc.cost;
  }
  return cost;
}

[[gnu::always_inline]] inline double NetworkSimplex::capacity(NodeId v, NodeId other) const {
  if (!lanes_bounded_) return own_capacity_[graph_.is_own_arc(v, other) * v];
  if (graph_.is_own_arc(v, other)) return own_capacity_[v];
  const double stated =
      graph_.lane_capacities().empty() ? unlimited : graph_.lane_capacities()[graph_.slot(v, other)];
  if (linking_ == Linking::weak) return stated;
  const bool inbound = v < graph_.first(FlowGraph::outlets);
  return opening_[v] * opening_[other] *
         std::min(stated, amounts_[inbound ? std::min(v, other) : std::max(v, other)]);
}

/// An arc that is not saturated, without its flow.
[[gnu::always_inline]] inline TreeArc NetworkSimplex::tree_arc(NodeId v, NodeId parent) const {
  const double sign = std::copysign(1.0, v - parent);
  const double bound = sign * capacity(v, parent);
  return {0, std::min(bound, 0.0), std::max(bound, 0.0), sign * forward_[graph_.slot(v, parent)]};
}

inline void NetworkSimplex::saturate(NodeId v, NodeId other) {
  const NodePair arc{std::min(v, other), std::max(v, other)};
  const std::size_t at_head = graph_.slot(arc.head, arc.tail);
  const std::size_t at_tail = graph_.slot(arc.tail, arc.head);
  backward_[at_head] = backward_[at_tail] = -forward_[at_head];
  forward_[at_head] = forward_[at_tail] = unlimited;
  saturated_.push_back(arc);
}

inline void NetworkSimplex::release(NodeId v, NodeId other) {
  const std::size_t here = graph_.slot(v, other);
  const std::size_t there = graph_.slot(other, v);
  forward_[here] = forward_[there] = -backward_[here];
  backward_[here] = backward_[there] = unlimited;
}

}  // namespace depotwise
