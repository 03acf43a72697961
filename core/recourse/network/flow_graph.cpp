#include "depotwise/core/recourse/network/flow_graph.hpp"

#include <algorithm>

namespace depotwise {

FlowGraph::FlowGraph(const Program& program)
    : program_(program),
      inbound_(program.chain.centers.size()),
      outbound_(inbound_.size()),
      varying_lanes_(inbound_.size()) {
  lay_out_nodes();
  add_amounts();
  if (program.chain.suppliers.empty()) {
    costs_[first(suppliers)] = 0;
    for (std::size_t j = 0; j < inbound_.size(); ++j) add_lane(j, {first(suppliers), at(inlets, j)}, {});
  }
  for (Index a = 0; a < program.arcs.size(); ++a) add_arc(a);
}

void FlowGraph::lay_out_nodes() {
  const SupplyChain& chain = program_.chain;
  const std::array counts = {std::max<std::size_t>(chain.suppliers.size(), 1), chain.centers.size(),
                             chain.centers.size(), chain.customers.size()};
  first_[0] = root + 1;
  for (std::size_t tier = 0; tier < counts.size(); ++tier) {
    first_[tier + 1] = first_[tier] + static_cast<NodeId>(counts[tier]);
  }
  nodes_.resize(size());
  std::size_t slots = simd::padded(size());
  for (const Tier tier : {suppliers, inlets, outlets, customers}) {
    for (NodeId v = first(tier); v < end(tier); ++v) {
      nodes_[v].tier = tier;
      nodes_[v].lane_base = static_cast<std::ptrdiff_t>(slots) - first(across(tier));
      slots += row_length(tier);
    }
  }
  if (slots > UINT32_MAX)
    throw InputError("/network", "too_large", "has too many pairs of centers and customers");
  costs_.assign(slots, unlimited);
  arcs_.assign(slots, absent);
}

void FlowGraph::add_amounts() {
  mean_amounts_.assign(size(), unlimited);
  const auto add = [&](NodeId v, const Amount& amount) {
    mean_amounts_[v] = amount.mean;
    if (amount.column != absent) varying_amounts_.push_back({amount.column, v});
  };
  const SupplyChain& chain = program_.chain;
  for (std::size_t i = 0; i < chain.suppliers.size(); ++i)
    add(at(suppliers, i), program_.sites[chain.supplier_site(i)].capacity);
  for (std::size_t j = 0; j < chain.centers.size(); ++j) add(at(inlets, j), program_.sites[j].capacity);
  for (std::size_t k = 0; k < chain.customers.size(); ++k)
    add(at(customers, k), program_.demands[k].quantity);
}

void FlowGraph::add_arc(Index number) {
  const Arc& arc = program_.arcs[number];
  const std::size_t centers = inbound_.size();
  NodePair ends{};
  if (arc.kind == Arc::Kind::shortage) {
    ends = {root, at(customers, arc.item)};
  } else if (arc.kind == Arc::Kind::throughput && arc.item >= centers) {
    ends = {root, at(suppliers, arc.item - centers)};
  } else if (arc.kind == Arc::Kind::throughput) {
    ends = {at(inlets, arc.item), at(outlets, arc.item)};
    nodes_[ends.tail].partner = ends.head;
    nodes_[ends.head].partner = ends.tail;
  } else {
    const Link& lane = program_.chain.lanes(arc.lane_kind())[arc.item];
    const bool in = arc.kind == Arc::Kind::inbound;
    ends = {at(in ? suppliers : outlets, lane.from), at(in ? inlets : customers, lane.to)};
    add_lane(in ? lane.to : lane.from, ends, arc);
  }
  for (const NodePair way : {ends, NodePair{ends.head, ends.tail}}) {
    if (way.tail == root) continue;
    costs_[slot(way.tail, way.head)] = arc.cost;
    arcs_[slot(way.tail, way.head)] = number;
  }
}

void FlowGraph::add_lane(std::size_t center, NodePair ends, const Arc& arc) {
  const std::array slots = {static_cast<std::uint32_t>(slot(ends.tail, ends.head)),
                            static_cast<std::uint32_t>(slot(ends.head, ends.tail))};
  costs_[slots[0]] = costs_[slots[1]] = arc.cost;
  if (arc.limit < unlimited) {
    lane_capacities_.resize(costs_.size(), unlimited);
    lane_capacities_[slots[0]] = lane_capacities_[slots[1]] = arc.limit;
  }
  if (arc.column != absent) varying_lanes_[center].push_back({arc.column, slots});
  const bool in = nodes_[ends.head].tier == inlets;
  (in ? inbound_ : outbound_)[center].push_back(
      {in ? ends.tail : ends.head, arc.column, arc.cost, arc.limit});
}

void FlowGraph::load_amounts(std::size_t scenario, std::span<double> amounts) const {
  const std::span<const double> row = program_.row(scenario);
  for (const VaryingAmount& amount : varying_amounts_) amounts[amount.node] = row[amount.column];
}

}  // namespace depotwise
