// The second stage of one plan as a linear program in Clp: the authority on every figure that is reported.
//
// The program is built from the network itself, so it shares no arithmetic with the network simplex. It may
// be handed that method's basis as a start, and then only has to factorise it to confirm or refute it.
#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "depotwise/core/model/plan.hpp"
#include "depotwise/core/recourse/network_simplex.hpp"
#include "depotwise/core/solver/result.hpp"

class ClpSimplex;

namespace depotwise {

class ClpRecourse {
 public:
  /// The graph supplies the network, the scenarios and the numbering of the rows.
  ClpRecourse(const FlowGraph& graph, const Plan& plan);
  ~ClpRecourse();

  /// Q_s, or nothing if the scenario cannot be served. Starts from `start` if given, else from the last
  /// solve.
  std::optional<double> solve(std::size_t scenario, const Basis* start = nullptr);

  /// Calls `visit(kind, item, quantity, unit cost)` for the last solve's positive flows. The kind is that of
  /// the lane's cost, or `demand` for a customer's shortage.
  template <class Visit>
  void each_flow(Visit visit) const {
    for (std::size_t c = 0; c < columns_.size(); ++c) {
      const Column& column = columns_[c];
      const bool is_throughput =
          column.kind == QuantityKind::supplier_capacity || column.kind == QuantityKind::center_capacity;
      if (flow_[c] > 0 && !is_throughput) visit(column.kind, column.item, flow_[c], column.cost);
    }
  }

  /// The last solve's flows, by lane.
  [[nodiscard]] Flows flows() const;
  /// The last solve's costs before revenue: the scale against which a difference in Q_s is judged.
  [[nodiscard]] double gross_cost() const { return gross_cost_; }

 private:
  /// An arc. Its kind is that of the one quantity that a scenario can change about it or its customer.
  struct Column {
    Arc arc;
    QuantityKind kind;
    std::size_t item;
    double cost;
    double capacity;
  };

  void add_columns(const Plan& plan);
  void load_problem();
  void load_scenario(std::size_t scenario);
  void load_basis(const Basis& basis);
  void solve_in_two_phases();
  [[nodiscard]] std::optional<int> column_between(NodeId a, NodeId b) const;

  const FlowGraph& graph_;
  double fixed_cost_;
  std::vector<Column> columns_;    ///< In order of head, then tail.
  std::vector<int> first_column_;  ///< By head.
  std::vector<double> values_;
  std::vector<double> flow_;
  double cost_unit_ = 1;
  double flow_unit_ = 1;
  double gross_cost_ = 0;
  double revenue_ = 0;
  std::unique_ptr<ClpSimplex> model_;
};

}  // namespace depotwise
