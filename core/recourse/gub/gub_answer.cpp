// The part of GubSimplex that checks an optimal basis, and reads the answer from it.
#include <algorithm>
#include <cmath>

#include "depotwise/core/recourse/gub/gub_simplex.hpp"

namespace depotwise {
namespace {

/// The gap that an answer may leave, as a share of its costs and revenue.
constexpr double gap_tolerance = 1e-10;

}  // namespace

/// Calls `visit(demand, lane, flow, basic)` for every candidate. Rounding is set to 0, as its lane may have a
/// forbidding cost.
template <class Visit>
void GubSimplex::for_each_flow(Visit visit) const {
  for (Index d = 0; d < demands_.size(); ++d) {
    for (Index n = 0; const Candidate& lane : demands_.lanes(d)) {
      const bool is_key = n++ == demands_.key(d);
      const double flow = is_key                    ? key_flow(d)
                          : lane.position == absent ? lane.flow
                                                    : basis_.value(lane.position);
      visit(d, lane, flow > tolerance_ / 4 ? flow : 0, is_key || lane.position != absent);
    }
  }
}

/// Works the cost out, and checks it against the duals alone.
bool GubSimplex::certify() {
  std::vector<double> residuals(rows_.right_sides().begin(), rows_.right_sides().end());
  std::vector<double> carried(rows_.first_variable());
  double gap = 0;
  gross_cost_ = 0;
  const auto add = [&](double cost, double reduced, double flow, double upper) {
    gross_cost_ += cost * flow;
    gap += reduced > 0 ? reduced * flow : reduced * std::min(0.0, flow - upper);
  };
  for (Index c = 0; c < rows_.first_variable(); ++c) {
    if (reduced_[c] < unlimited) reduced_[c] = reduced_cost(c);
  }
  for_each_flow([&](Index d, const Candidate& lane, double flow, bool) {
    const double key_total = demands_.total(demands_.lanes(d)[demands_.key(d)]);
    add(lane.cost, demands_.total(lane) - key_total, flow, lane.upper);
    gap += 1e-15 * std::abs(key_total) * flow;
    carried[lane.port] += flow;
  });
  for (Index c = 0; c < reduced_.size(); ++c) {
    const double value = c < carried.size() ? carried[c] : column_flow(c);
    for (const Nonzero& entry : rows_.column(c)) residuals[entry.index] -= entry.value * value;
    if (c >= carried.size()) add(rows_.columns()[c].cost, reduced_cost(c), value, rows_.columns()[c].upper);
  }
  return gap <= gap_tolerance * (gross_cost_ + data_->totals().revenue) &&
         std::ranges::all_of(residuals,
                             [&](double residual) { return std::abs(residual) <= 2 * tolerance_; });
}

double GubSimplex::column_flow(Index column) const {
  const double flow = positions_[column] == absent ? values_[column] : basis_.value(positions_[column]);
  return flow > tolerance_ / 4 ? flow : 0;
}

Duals GubSimplex::site_duals() const {
  Duals found = rows_.in_program(duals_);
  found.nodes.resize(program_.demand_node(0));
  found.nodes.shrink_to_fit();
  return found;
}

/// Of the duals that fit a demand, the lowest: the total of the dearest lane in use.
Duals GubSimplex::duals() const {
  Duals found = rows_.in_program(duals_);
  const std::span<double> levels = std::span(found.nodes).subspan(program_.demand_node(0));
  std::ranges::fill(levels, -unlimited);
  for_each_flow([&](Index d, const Candidate& lane, double flow, bool) {
    if (flow > 0) levels[d] = std::max(levels[d], demands_.total(lane));
  });
  std::ranges::replace(levels, -unlimited, 0.0);
  return found;
}

std::vector<ArcFlow> GubSimplex::flows() const {
  std::vector<ArcFlow> flows;
  for_each_flow([&](Index, const Candidate& lane, double flow, bool basic) {
    if (flow > 0 || basic) flows.push_back({lane.arc, flow, basic});
  });
  for (Index c = rows_.first_variable(); c < reduced_.size(); ++c) {
    const bool basic = positions_[c] != absent;
    if (rows_.columns()[c].kind == SideRows::Column::Kind::arc && (basic || column_flow(c) > 0))
      flows.push_back({rows_.columns()[c].item, column_flow(c), basic});
  }
  return flows;
}

std::optional<std::vector<double>> GubSimplex::capacity_values() {
  // Far above the tolerance, and far below any real step between two bases.
  const double a_little = 1e4 * tolerance_;
  const auto widen = [&](Index column, double amount) {
    const bool full = positions_[column] == absent && (values_[column] > 0 || reduced_[column] < 0);
    rows_.widen(column, amount);
    const double upper = rows_.columns()[column].upper;
    if (full) set_value(column, upper);
    if (positions_[column] != absent) basics_[positions_[column]].upper = upper;
    update_values();
    return worst_violation().position == absent || optimise() == Outcome::optimal;
  };
  std::vector<double> values(program_.chain.centers.size());
  for (std::size_t center = 0; center < values.size(); ++center) {
    const auto [column, volume] = rows_.capacity_variable(center, *data_);
    if (column == absent || positions_[column] != absent || reduced_[column] >= 0) continue;
    if (!widen(column, a_little)) return std::nullopt;
    values[center] = positions_[column] == absent ? std::max(0.0, -reduced_[column] / volume) : 0;
    if (!widen(column, -a_little)) return std::nullopt;
  }
  return values;
}

}  // namespace depotwise
