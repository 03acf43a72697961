// The part of one opening's second stage that is not a single demand's business: a row for each node of an
// open site, for each capacity that several arcs share, and for each service rule.
//
//   node      what arrives − what leaves = 0
//   bundle    load − Σ volume × flow = 0,      0 ≤ load ≤ capacity
//   service   Σ weight × flow − surplus = the weight required
//
// Every variable is between 0 and a finite bound, so any duals at all can be made feasible.
#pragma once

#include <span>
#include <vector>

#include "depotwise/core/program/deliveries.hpp"
#include "depotwise/core/recourse/duals.hpp"

namespace depotwise {

/// An entry of a row or of a column, by its number in the other direction.
struct Nonzero {
  Index index;
  double value;
};

class SideRows {
 public:
  /// The first columns stand for the ports, in their order, and one more for all shortages. Each holds the
  /// entries that its lanes share, and is no variable itself.
  struct Column {
    enum class Kind : std::uint8_t { port, closed_port, arc, load, surplus, slack };

    Kind kind = Kind::port;
    Index item = 0;       ///< The arc, the bundle or the service rule.
    Index home = absent;  ///< The row that it would usually be basic in.
    double cost = 0;      ///< In the scenario last loaded, as is the bound.
    double upper = 0;
  };

  /// Both must outlive the object.
  SideRows(const Deliveries& deliveries, std::span<const double> opening);

  void load(const Realisation& data);

  [[nodiscard]] std::size_t size() const { return by_row_.size(); }
  [[nodiscard]] Index shortage_port() const { return first_variable_ - 1; }
  [[nodiscard]] Index first_variable() const { return first_variable_; }
  [[nodiscard]] std::span<const Column> columns() const { return columns_; }
  [[nodiscard]] std::span<const Nonzero> column(Index number) const {
    return std::span(entries_).subspan(starts_[number], starts_[number + 1] - starts_[number]);
  }
  [[nodiscard]] std::span<const Nonzero> row(Index number) const { return by_row_[number]; }
  [[nodiscard]] std::span<const double> right_sides() const { return right_sides_; }

  /// The variable whose bound is an open center's capacity, and the volume in one unit of it. Absent if
  /// another limit is the tighter.
  [[nodiscard]] Nonzero capacity_variable(std::size_t center, const Realisation& data) const;
  void widen(Index column, double amount) { columns_[column].upper += amount; }

  /// The rows' duals to start from: those that are `known`, which may be empty, but at no node less than the
  /// cheapest way to bring a unit there.
  [[nodiscard]] std::vector<double> starting_duals(const Duals& known) const;
  /// The same in the program's terms. The demands' are NaN.
  [[nodiscard]] Duals in_program(std::span<const double> duals) const;

 private:
  Index row_for(Index& number);
  void enter(Index row, double value) { entries_.push_back({row, value}); }
  void end_column(const Column& column);
  void enter_bundle(Index bundle, Index product);
  void add_ports();
  void add_site(const SiteArcs& site);
  void add_row_variables();
  [[nodiscard]] double room(const Realisation& data, Index bundle) const;
  [[nodiscard]] double arc_bound(const Realisation& data, const Arc& arc) const;

  const Deliveries& deliveries_;
  const Program& program_;
  std::span<const double> opening_;
  double volume_unit_ = 0;  ///< The largest product's, as is the weight, so that no entry is above 1.
  double weight_unit_ = 0;

  std::vector<Index> node_rows_;  ///< Absent for none, as in the next. The service rules' rows come first.
  std::vector<Index> bundle_rows_;
  std::vector<Column> columns_;
  Index first_variable_ = 0;
  std::vector<Index> starts_{0};
  std::vector<Nonzero> entries_;
  std::vector<std::vector<Nonzero>> by_row_;
  std::vector<double> right_sides_;
  std::vector<Index> capacity_variables_;  ///< By site.
};

}  // namespace depotwise
