#include "depotwise/core/recourse/gub/side_rows.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

namespace depotwise {

SideRows::SideRows(const Deliveries& deliveries, std::span<const double> opening)
    : deliveries_(deliveries),
      program_(deliveries.program()),
      opening_(opening),
      node_rows_(program_.demand_node(0), absent),
      bundle_rows_(program_.bundles.size(), absent),
      by_row_(program_.service.size()),
      capacity_variables_(program_.sites.size(), absent) {
  for (const Product& product : program_.chain.products) {
    volume_unit_ = std::max(volume_unit_, product.volume);
    weight_unit_ = std::max(weight_unit_, product.weight);
  }
  add_ports();
  // Suppliers are the last sites, so going backward puts the arcs in the order in which goods pass them.
  for (std::size_t site = program_.sites.size(); site-- > 0;) add_site(program_.sites[site]);
  add_row_variables();
  right_sides_.resize(size());
}

Index SideRows::row_for(Index& number) {
  if (number == absent) {
    number = static_cast<Index>(by_row_.size());
    by_row_.emplace_back();
  }
  return number;
}

void SideRows::end_column(const Column& column) {
  for (const Nonzero& entry : std::span(entries_).subspan(starts_.back()))
    by_row_[entry.index].push_back({static_cast<Index>(columns_.size()), entry.value});
  starts_.push_back(static_cast<Index>(entries_.size()));
  columns_.push_back(column);
}

/// A bundle of one arc needs no row.
void SideRows::enter_bundle(Index bundle, Index product) {
  if (bundle == absent) return;
  const Bundle& shared = program_.bundles[bundle];
  if (shared.arcs.size() > 1 && std::min(shared.own_capacity, shared.ceiling.mean) < unlimited)
    enter(row_for(bundle_rows_[bundle]), -program_.chain.products[product].volume / volume_unit_);
}

void SideRows::add_ports() {
  for (const Port& port : deliveries_.ports()) {
    const bool open = gate_opening(opening_, program_.sites[port.site].gate) > 0;
    if (open) {
      enter(row_for(node_rows_[program_.outlet(port.site, port.product)]), -1);
      enter_bundle(port.bundle, port.product);
      for (std::uint32_t rules = port.service; rules != 0; rules &= rules - 1)
        enter(std::countr_zero(rules), program_.chain.products[port.product].weight / weight_unit_);
    }
    end_column({open ? Column::Kind::port : Column::Kind::closed_port});
  }
  end_column({Column::Kind::port});
  first_variable_ = static_cast<Index>(columns_.size());
}

void SideRows::add_site(const SiteArcs& site) {
  if (gate_opening(opening_, site.gate) <= 0) return;
  for (Index a = site.throughput.first; a < site.feeds.end; ++a) {
    const Arc& arc = program_.arcs[a];
    const std::size_t destination = program_.site_at(arc.head);
    if (gate_opening(opening_, arc.gate) <= 0 ||
        gate_opening(opening_, program_.sites[destination].gate) <= 0)
      continue;
    if (arc.tail != Program::root) enter(row_for(node_rows_[arc.tail]), -1);
    enter(row_for(node_rows_[arc.head]), 1);
    enter_bundle(arc.bundle, arc.product);
    if (!arc.is_lane() && program_.bundles[arc.bundle].arcs.size() == 1)
      capacity_variables_[destination] = static_cast<Index>(columns_.size());
    end_column({Column::Kind::arc, a, node_rows_[arc.head]});
  }
}

void SideRows::add_row_variables() {
  const auto add = [&](Column::Kind kind, Index item, Index row, double value) {
    enter(row, value);
    end_column({kind, item, row});
  };
  for (Index b = 0; b < bundle_rows_.size(); ++b) {
    if (bundle_rows_[b] == absent) continue;
    const Arc& first = program_.arcs[program_.bundles[b].arcs.first];
    if (!first.is_lane()) capacity_variables_[first.item] = static_cast<Index>(columns_.size());
    add(Column::Kind::load, b, bundle_rows_[b], 1);
  }
  for (Index r = 0; r < program_.service.size(); ++r) {
    add(Column::Kind::surplus, r, r, -1);
    if (program_.service[r].slack_cost < unlimited) add(Column::Kind::slack, r, r, 1);
  }
}

/// A bound that cannot bind is kept well clear, here and below, or it could take a dual.
double SideRows::room(const Realisation& data, Index bundle) const {
  const Bundle& shared = program_.bundles[bundle];
  const double share = gate_opening(opening_, shared.gate);
  return std::min(share, 1.0) * std::min(data.capacity(shared), (share < 1 ? 1 : 2) * data.totals().volume);
}

double SideRows::arc_bound(const Realisation& data, const Arc& arc) const {
  const double share = gate_opening(opening_, arc.gate);
  const double most = share < 1 ? share * data.most_flow(arc) : std::min(arc.limit, 2 * data.totals().units);
  return arc.bundle != absent && program_.bundles[arc.bundle].arcs.size() == 1
             ? std::min(most, room(data, arc.bundle) / program_.chain.products[arc.product].volume)
             : most;
}

void SideRows::load(const Realisation& data) {
  const double weight = data.totals().weight / weight_unit_;
  for (std::size_t r = 0; r < program_.service.size(); ++r)
    right_sides_[r] = program_.service[r].share * weight;
  for (Column& column : std::span(columns_).subspan(first_variable_)) {
    if (column.kind == Column::Kind::arc) {
      column.cost = data.cost(program_.arcs[column.item]);
      column.upper = arc_bound(data, program_.arcs[column.item]);
    } else if (column.kind == Column::Kind::load) {
      column.upper = room(data, column.item) / volume_unit_;
    } else {
      column.cost =
          column.kind == Column::Kind::slack ? program_.service[column.item].slack_cost * weight_unit_ : 0;
      column.upper = 2 * weight;
    }
  }
}

Nonzero SideRows::capacity_variable(std::size_t center, const Realisation& data) const {
  const Index variable = capacity_variables_[center];
  if (variable == absent || columns_[variable].kind == Column::Kind::load) return {variable, volume_unit_};
  const Arc& arc = program_.arcs[columns_[variable].item];
  const double volume = program_.chain.products[arc.product].volume;
  return {data.capacity(program_.bundles[arc.bundle]) / volume < arc.limit ? variable : absent, volume};
}

std::vector<double> SideRows::starting_duals(const Duals& known) const {
  std::vector<double> duals(size());
  if (!known.nodes.empty()) {
    for (std::size_t r = 0; r < known.service.size(); ++r) duals[r] = known.service[r] * weight_unit_;
    for (std::size_t b = 0; b < bundle_rows_.size(); ++b) {
      if (bundle_rows_[b] != absent) duals[bundle_rows_[b]] = known.bundles[b] * volume_unit_;
    }
  }
  std::vector<double> least(size());
  for (std::size_t node = 0; node < node_rows_.size(); ++node) {
    if (node_rows_[node] == absent) continue;
    duals[node_rows_[node]] = unlimited;
    if (!known.nodes.empty() && known.nodes[node] > 0) least[node_rows_[node]] = known.nodes[node];
  }
  for (bool improved = true; improved;) {
    improved = false;
    for (Index c = first_variable_; c < columns_.size() && columns_[c].kind == Column::Kind::arc; ++c) {
      const Index head = columns_[c].home;
      double through = columns_[c].cost;
      for (const Nonzero& entry : column(c))
        through -= entry.index == head ? 0 : entry.value * duals[entry.index];
      through = std::max(through, least[head]);
      improved |= through < duals[head];
      duals[head] = std::min(duals[head], through);
    }
  }
  for (std::size_t row = 0; row < size(); ++row) {
    if (duals[row] == unlimited) duals[row] = least[row];
  }
  return duals;
}

Duals SideRows::in_program(std::span<const double> duals) const {
  Duals found(program_, std::nan(""));
  for (std::size_t node = 0; node < node_rows_.size(); ++node) {
    if (node_rows_[node] != absent) found.nodes[node] = duals[node_rows_[node]];
  }
  for (std::size_t b = 0; b < bundle_rows_.size(); ++b) {
    if (bundle_rows_[b] != absent) found.bundles[b] = std::max(0.0, duals[bundle_rows_[b]] / volume_unit_);
  }
  for (std::size_t r = 0; r < program_.service.size(); ++r)
    found.service[r] = std::clamp(duals[r] / weight_unit_, 0.0, program_.service[r].slack_cost);
  return found;
}

}  // namespace depotwise
