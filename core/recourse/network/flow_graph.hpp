// The second stage as a minimum-cost flow, laid out for the network simplex. Read-only, so threads share it.
//
//   root --> supplier --lane--> inlet --> outlet --lane--> customer
//     '---------------------- shortage ----------------------^
//
// Each center is split into an inlet and an outlet, and the arc between them holds its capacity. Nodes are
// numbered from left to right, so an arc's tail is always the lower of its ends. A network without suppliers
// gets one that is free and unlimited.
//
// Every node has lanes to one other tier only, and at most one arc besides: its *own arc*, which joins it to
// its *partner*. NodePair data lives in *slots*: first one for each node's own arc, then a dense row for each
// node's lanes. An arc therefore has a slot at each end.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "depotwise/core/program/program.hpp"
#include "depotwise/core/simd/kernels.hpp"

namespace depotwise {

using NodeId = std::int32_t;

struct NodePair {
  NodeId tail;
  NodeId head;
};

class FlowGraph {
 public:
  enum Tier : std::int32_t { suppliers, inlets, outlets, customers };
  static constexpr NodeId root = 0;

  struct Node {
    NodeId partner = root;
    Tier tier = suppliers;
    std::ptrdiff_t lane_base = 0;  ///< Plus a neighbour's number, the slot of the lane to it.
  };

  /// One of a center's lanes. `column` is its cost's place in a scenario's row, or `absent`.
  struct CenterLane {
    NodeId other;
    Index column;
    double cost;
    double capacity;
  };

  /// Where a lane's cost goes when a scenario is loaded.
  struct VaryingLane {
    std::uint32_t column;
    std::array<std::uint32_t, 2> slots;
  };

  /// The program must fit the network simplex, and outlive the graph.
  explicit FlowGraph(const Program& program);

  [[nodiscard]] const Program& program() const { return program_; }
  /// The program's number for an arc; `absent` for those of the supplier that it lacks.
  [[nodiscard]] Index program_arc(NodeId v, NodeId other) const { return arcs_[slot(v, other)]; }

  [[nodiscard]] NodeId size() const { return first_[4]; }
  [[nodiscard]] NodeId first(Tier tier) const { return first_[tier]; }
  [[nodiscard]] NodeId end(Tier tier) const { return first_[tier + 1]; }
  [[nodiscard]] NodeId at(Tier tier, std::size_t item) const {
    return first_[tier] + static_cast<NodeId>(item);
  }
  [[nodiscard]] const Node& node(NodeId v) const { return nodes_[v]; }

  /// The tier at the far end of a tier's lanes, and the padded length of their rows.
  static constexpr Tier across(Tier tier) { return static_cast<Tier>(tier ^ 1); }
  [[nodiscard]] std::size_t row_length(Tier tier) const {
    return simd::padded(end(across(tier)) - first(across(tier)));
  }

  [[nodiscard]] bool is_own_arc(NodeId v, NodeId other) const {
    return (other == nodes_[v].partner) | (v == root);
  }
  /// The slot at `v` of the arc between `v` and `other`.
  [[nodiscard]] std::size_t slot(NodeId v, NodeId other) const {
    const std::ptrdiff_t lane = nodes_[v].lane_base + other;
    return static_cast<std::size_t>(lane + is_own_arc(v, other) * (v - lane));
  }

  /// By slot, in the mean scenario; infinite where there is no arc.
  [[nodiscard]] const simd::Vector& costs() const { return costs_; }
  /// By slot; empty if no lane has a capacity.
  [[nodiscard]] std::span<const double> lane_capacities() const { return lane_capacities_; }

  [[nodiscard]] std::span<const CenterLane> inbound(std::size_t center) const { return inbound_[center]; }
  [[nodiscard]] std::span<const CenterLane> outbound(std::size_t center) const { return outbound_[center]; }
  [[nodiscard]] std::span<const VaryingLane> varying_lanes(std::size_t center) const {
    return varying_lanes_[center];
  }
  /// Whether goods can both reach and leave the center.
  [[nodiscard]] bool connected(std::size_t center) const {
    return !inbound_[center].empty() && !outbound_[center].empty();
  }

  /// A scenario's amount at each node: a supplier's capacity, a center's at its inlet, a customer's demand.
  /// `amounts` starts as mean_amounts(), and only what varies is rewritten.
  void load_amounts(std::size_t scenario, std::span<double> amounts) const;
  [[nodiscard]] const std::vector<double>& mean_amounts() const { return mean_amounts_; }
  [[nodiscard]] double total_demand(std::size_t scenario) const { return program_.totals(scenario).units; }
  /// What the scenario's demand would fetch if all of it were served.
  [[nodiscard]] double full_revenue(std::size_t scenario) const { return program_.totals(scenario).revenue; }

 private:
  struct VaryingAmount {
    std::size_t column;
    NodeId node;
  };

  void lay_out_nodes();
  void add_amounts();
  void add_arc(Index number);
  void add_lane(std::size_t center, NodePair ends, const Arc& arc);

  const Program& program_;
  std::array<NodeId, 5> first_{};
  std::vector<Node> nodes_;
  simd::Vector costs_;
  std::vector<Index> arcs_;
  std::vector<double> lane_capacities_;
  std::vector<std::vector<CenterLane>> inbound_;
  std::vector<std::vector<CenterLane>> outbound_;
  std::vector<std::vector<VaryingLane>> varying_lanes_;
  std::vector<double> mean_amounts_;
  std::vector<VaryingAmount> varying_amounts_;
};

}  // namespace depotwise
