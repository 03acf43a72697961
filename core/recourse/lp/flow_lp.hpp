// The second stage of one opening as a linear program in Clp. It fits every program, and it is the authority
// on every figure that is reported.
//
// Only the arcs that the opening switches on become columns. A first solve starts from the tree of cheapest
// routes, which is dual feasible; later ones start from the last, unless the costs change. It may instead be
// handed another kernel's basis, and then only has to factorise it to confirm or refute it.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "depotwise/core/recourse/duals.hpp"
#include "depotwise/core/recourse/second_stage.hpp"

class ClpSimplex;

namespace depotwise {

class FlowLp {
 public:
  /// The arguments must outlive the object.
  FlowLp(const Program& program, std::span<const double> opening, const Deadline& deadline);
  ~FlowLp();

  /// Q_s, or nothing if the scenario cannot be served. Throws Interrupted.
  std::optional<double> solve(std::size_t scenario, std::span<const ArcFlow> start = {});

  // Of the last solve, which must have had a cost.

  /// The arcs that carry goods.
  [[nodiscard]] std::vector<ArcFlow> flows() const;
  [[nodiscard]] Duals duals() const;
  /// The costs before revenue: the scale against which a difference in Q_s is judged.
  [[nodiscard]] double gross_cost() const { return gross_cost_; }
  /// See Subproblem::capacity_values.
  std::vector<double> capacity_values();

 private:
  struct Column {
    Index arc;
    double share;  ///< How far its gate is open.
    double cost = 0;
  };
  struct BundleRow {
    Index bundle;
    int row;
  };

  void choose_columns();
  void load_matrix();
  void load_amounts(const Realisation& data);
  void load_costs(const Realisation& data);
  void start_from_routes();
  void start_from(std::span<const ArcFlow> flows);
  void clear_basis();
  bool optimise();
  [[nodiscard]] double row_capacity(const Realisation& data, Index bundle) const;
  [[nodiscard]] double quantity(std::size_t column) const;

  const Program& program_;
  std::span<const double> opening_;
  const Deadline& deadline_;

  std::vector<Column> columns_;  ///< In the order of their arcs. The service rules' slacks follow.
  std::vector<int> node_rows_;   ///< By node; negative for none.
  std::vector<BundleRow> bundle_rows_;
  int first_service_row_ = 0;
  /// By node, the column of its cheapest route; negative if goods cannot get there.
  std::vector<int> routes_;
  std::unique_ptr<ClpSimplex> model_;

  std::size_t scenario_ = 0;
  bool warm_ = false;  ///< The model holds an optimal basis and its factors.
  double volume_unit_ = 0;
  double weight_unit_ = 0;
  double cost_unit_ = 0;
  double flow_unit_ = 1;
  double gross_cost_ = 0;
};

}  // namespace depotwise
