#include "depotwise/core/recourse/flow_graph.hpp"

#include <algorithm>

namespace depotwise {

FlowGraph::FlowGraph(const Network& network, const Scenarios& scenarios)
    : network_(network),
      scenarios_(scenarios),
      inbound_(network.centers.size()),
      outbound_(network.centers.size()),
      varying_lanes_(network.centers.size()) {
  std::vector<std::int32_t> column_of(scenarios.quantities().size(), CenterLane::constant);
  for (std::size_t d = 0; d < scenarios.varying().size(); ++d) {
    column_of[scenarios.varying()[d]] = static_cast<std::int32_t>(d);
  }
  lay_out_nodes();
  add_own_arcs();
  add_lanes(column_of);
  add_amounts(column_of);
}

void FlowGraph::lay_out_nodes() {
  const std::array counts = {std::max<std::size_t>(network_.suppliers.size(), 1), network_.centers.size(),
                             network_.centers.size(), network_.customers.size()};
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
}

void FlowGraph::add_own_arcs() {
  costs_[first(suppliers)] = 0;
  for (std::size_t i = 0; i < network_.suppliers.size(); ++i) {
    costs_[at(suppliers, i)] = network_.suppliers[i].product_cost + network_.suppliers[i].processing_cost;
  }
  for (std::size_t j = 0; j < network_.centers.size(); ++j) {
    nodes_[at(inlets, j)].partner = at(outlets, j);
    nodes_[at(outlets, j)].partner = at(inlets, j);
    costs_[at(inlets, j)] = costs_[at(outlets, j)] = network_.centers[j].handling_cost;
  }
  for (std::size_t k = 0; k < network_.customers.size(); ++k) {
    costs_[at(customers, k)] =
        network_.customers[k].shortage_cost.value_or(unlimited) + network_.customers[k].price;
  }
}

void FlowGraph::add_lanes(std::span<const std::int32_t> column_of) {
  const auto describe = [&](QuantityKind kind, std::size_t n, NodeId other, const Lane& lane) {
    const std::size_t quantity = scenarios_.quantities().index(kind, n);
    return CenterLane{other, column_of[quantity], scenarios_.means()[quantity], lane.capacity};
  };
  for (std::size_t j = 0; network_.suppliers.empty() && j < network_.centers.size(); ++j) {
    add_lane(j, {first(suppliers), at(inlets, j)}, {first(suppliers), CenterLane::constant, 0, unlimited});
  }
  for (std::size_t n = 0; n < network_.inbound.size(); ++n) {
    const Lane& lane = network_.inbound[n];
    const Arc arc{at(suppliers, lane.from), at(inlets, lane.to)};
    add_lane(lane.to, arc, describe(QuantityKind::inbound_cost, n, arc.tail, lane));
  }
  for (std::size_t n = 0; n < network_.outbound.size(); ++n) {
    const Lane& lane = network_.outbound[n];
    const Arc arc{at(outlets, lane.from), at(customers, lane.to)};
    add_lane(lane.from, arc, describe(QuantityKind::outbound_cost, n, arc.head, lane));
  }
}

void FlowGraph::add_lane(std::size_t center, Arc arc, CenterLane lane) {
  const std::array slots = {static_cast<std::uint32_t>(slot(arc.tail, arc.head)),
                            static_cast<std::uint32_t>(slot(arc.head, arc.tail))};
  costs_[slots[0]] = costs_[slots[1]] = lane.cost;
  if (lane.capacity < unlimited) {
    lane_capacities_.resize(costs_.size(), unlimited);
    lane_capacities_[slots[0]] = lane_capacities_[slots[1]] = lane.capacity;
  }
  if (lane.column != CenterLane::constant) {
    varying_lanes_[center].push_back({static_cast<std::uint32_t>(lane.column), slots});
  }
  (lane.other == arc.tail ? inbound_ : outbound_)[center].push_back(lane);
}

void FlowGraph::add_amounts(std::span<const std::int32_t> column_of) {
  mean_amounts_.assign(size(), unlimited);
  const auto add = [&](QuantityKind kind, Tier tier, std::size_t count) {
    for (std::size_t item = 0; item < count; ++item) {
      const std::size_t quantity = scenarios_.quantities().index(kind, item);
      mean_amounts_[at(tier, item)] = scenarios_.means()[quantity];
      if (column_of[quantity] == CenterLane::constant) continue;
      varying_amounts_.push_back({static_cast<std::size_t>(column_of[quantity]), at(tier, item)});
    }
  };
  add(QuantityKind::supplier_capacity, suppliers, network_.suppliers.size());
  add(QuantityKind::center_capacity, inlets, network_.centers.size());
  add(QuantityKind::demand, customers, network_.customers.size());

  std::vector<double> amounts = mean_amounts_;
  total_demand_.resize(scenarios_.size());
  full_revenue_.resize(scenarios_.size());
  for (std::size_t s = 0; s < scenarios_.size(); ++s) {
    load_amounts(s, amounts);
    for (std::size_t k = 0; k < network_.customers.size(); ++k) {
      total_demand_[s] += amounts[at(customers, k)];
      full_revenue_[s] += amounts[at(customers, k)] * network_.customers[k].price;
    }
  }
}

void FlowGraph::load_amounts(std::size_t scenario, std::span<double> amounts) const {
  const std::span<const double> row = scenarios_.row(scenario);
  for (const VaryingAmount& amount : varying_amounts_) amounts[amount.node] = row[amount.column];
}

}  // namespace depotwise
