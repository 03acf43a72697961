// Solves one scenario's second stage by a dual simplex method with generalised upper bounds (Dantzig and Van
// Slyke, 1967). It fits every program, and its work grows in proportion to the customers.
//
// The basis covers only the side rows, which are as few as the open sites. A pivot moves the duals along a
// line for as long as that pays, and any number of demands change lanes on the way. A solve starts from any
// duals at all, with an artificial variable in every row, so one scenario's warm start is a price for each
// site.
//
// Every exact answer is checked from scratch: the flows must balance and the duals must close the gap. An
// object serves one opening and one thread.
#pragma once

#include <vector>

#include "depotwise/core/recourse/gub/demand_sets.hpp"
#include "depotwise/core/recourse/gub/working_basis.hpp"
#include "depotwise/core/recourse/second_stage.hpp"

namespace depotwise {

class GubSimplex {
 public:
  enum class Outcome {
    optimal,
    infeasible,
    unsure  ///< Rounding or degeneracy got in the way, or the scenario is on the very edge of infeasible.
  };

  /// The arguments must outlive the object.
  GubSimplex(const Deliveries& deliveries, std::span<const double> opening, const Deadline& deadline);

  [[nodiscard]] std::size_t rows() const { return rows_.size(); }

  /// `start` may be empty. After a rough solve, only the duals or the ray may be read. Throws Interrupted.
  Outcome solve(std::size_t scenario, const Duals& start, Accuracy accuracy = Accuracy::exact);

  // Of the last solve.

  /// Q_s.
  [[nodiscard]] double cost() const { return gross_cost_ - data_->totals().revenue; }
  /// Without the demands', and so a start for another solve.
  [[nodiscard]] Duals site_duals() const;
  [[nodiscard]] Duals duals() const;
  /// If it was infeasible: a direction in which the duals gain without end.
  [[nodiscard]] const Duals& ray() const { return ray_; }
  [[nodiscard]] std::vector<ArcFlow> flows() const;
  /// See Subproblem::capacity_values. Nothing if unsure.
  std::optional<std::vector<double>> capacity_values();

 private:
  /// What stands at a position of the basis: a column; a demand's lane; or, with neither, an artificial.
  struct Basic {
    Index demand = absent;
    Index item = absent;
    double upper = 0;
  };
  struct Violation {
    Index position = absent;
    double excess = 0;  ///< Above the upper bound; or, if negative, below 0.
    bool of_key = false;
  };
  /// Along a line through the duals.
  struct Walk {
    double slope;    ///< Of the dual objective: the part of the violation that is left.
    double horizon;  ///< The step by which it must end.
    double step = 0;
  };

  void start_from(const Duals& start);
  void crash();
  Outcome optimise();
  Outcome optimise_over_candidates();
  [[nodiscard]] double key_flow(Index demand) const;
  [[nodiscard]] Violation worst_violation() const;
  void demote_key(Index position);
  std::optional<Outcome> pivot(const Violation& violation);
  void find_rates(double direction);
  void find_breakpoints(Walk& walk);
  std::optional<Breakpoint> pass_breakpoints(Walk& walk);
  void set_value(Index column, double value);
  void release(Index position, bool full);
  bool bring_in(const Breakpoint& entering, Index position, double least_pivot);
  void update_values();
  std::optional<Outcome> run_out(double direction, double slope);

  template <class Visit>
  void for_each_flow(Visit visit) const;
  [[nodiscard]] double reduced_cost(Index column) const;
  [[nodiscard]] double column_flow(Index column) const;
  bool certify();

  const Program& program_;
  const Deadline& deadline_;
  SideRows rows_;
  std::optional<Realisation> data_;
  double tolerance_ = 0;
  double rough_leeway_;
  double leeway_ = 0;  ///< The violation that is worth no pivot.

  // By column. A port's reduced cost is its price.
  std::vector<double> reduced_;
  std::vector<double> values_;  ///< 0 while basic.
  std::vector<Index> positions_;
  std::vector<double> rates_;
  std::vector<Index> moving_;  ///< The columns that have a rate.
  double price_spread_ = 0;    ///< The most by which the rates of two ports differ.

  std::vector<double> duals_;
  std::vector<Basic> basics_;
  WorkingBasis basis_;
  DemandSets demands_;

  std::vector<Nonzero> direction_;  ///< The leaving position's row of the inverse.
  std::vector<Breakpoint> breakpoints_;
  std::vector<std::size_t> seen_;  ///< By demand, the last pivot that looked at it.
  /// How far one step may move two prices apart before the lanes that are not candidates get a look; 0 for
  /// any distance. A longer step would overshoot for want of them.
  double stride_ = 0;
  std::size_t pivots_ = 0;
  double gross_cost_ = 0;
  Duals ray_;
};

}  // namespace depotwise
