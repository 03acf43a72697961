#include "depotwise/core/recourse/gub/gub_simplex.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <utility>

#include "depotwise/core/runtime/select.hpp"

namespace depotwise {
namespace {

/// A flow may miss its bound by this share of the scenario's demand, which is a little less than Clp allows.
constexpr double bound_tolerance = 2e-12;
/// A scenario that misses by fewer tolerances than this is left to Clp to judge.
constexpr double clear_miss = 1e3;
/// A reduced cost that is this small a share of the duals behind it is a tie.
constexpr double tied_share = 1e-13;
constexpr double smallest_pivot = 1e-9;
constexpr double smallest_crash_pivot = 1e-3;
/// A stride that calls no lane in makes the next one longer. Past this many breadths, steps have no limit.
constexpr double longest_stride = 50;

/// A rough solve lets a row miss by a small share of an open center's load of one product. The duals then
/// lose about the square of that share, and the many pivots that mend less are saved. Where a center has few
/// customers there are few such pivots, and each matters. Returns a share of all demand.
double rough_leeway(const Program& program, std::span<const double> opening) {
  constexpr double share = 0.03;
  constexpr double least_customers = 20;
  const std::span<const double> centers = opening.first(program.chain.centers.size());
  const double open = std::max(1.0, std::accumulate(centers.begin(), centers.end(), 0.0));
  if (static_cast<double>(program.chain.customers.size()) < least_customers * open) return 0;
  return share / open / static_cast<double>(program.products());
}

constexpr auto comes_later = [](const Breakpoint& a, const Breakpoint& b) {
  return a.step > b.step || (a.step == b.step && a.rate < b.rate);
};

}  // namespace

GubSimplex::GubSimplex(const Deliveries& deliveries, std::span<const double> opening,
                       const Deadline& deadline)
    : program_(deliveries.program()),
      deadline_(deadline),
      rows_(deliveries, opening),
      rough_leeway_(rough_leeway(program_, opening)),
      reduced_(rows_.columns().size()),
      rates_(reduced_.size()),
      demands_(deliveries, opening, std::span(reduced_).first(rows_.first_variable())),
      seen_(demands_.size()) {}

GubSimplex::Outcome GubSimplex::solve(std::size_t scenario, const Duals& start, Accuracy accuracy) {
  deadline_.check();
  data_.emplace(program_, scenario);
  tolerance_ = bound_tolerance * data_->totals().units;
  leeway_ = std::max(tolerance_, accuracy == Accuracy::rough ? rough_leeway_ * data_->totals().units : 0);
  rows_.load(*data_);
  start_from(start);
  if (const std::optional<Index> starved = demands_.load(*data_, tolerance_)) {
    double missing = data_->demand(*starved);
    for (const Candidate& lane : demands_.lanes(*starved)) missing -= lane.upper;
    ray_ = Duals(program_, 0);
    ray_.nodes[program_.demand_node(*starved)] = 1;
    return missing > clear_miss * tolerance_ ? Outcome::infeasible : Outcome::unsure;
  }
  stride_ = demands_.breadth();
  crash();
  const Outcome outcome = optimise();
  return outcome == Outcome::optimal && accuracy == Accuracy::exact && !certify() ? Outcome::unsure : outcome;
}

double GubSimplex::reduced_cost(Index column) const {
  double cost = rows_.columns()[column].cost;
  for (const Nonzero& entry : rows_.column(column)) cost -= entry.value * duals_[entry.index];
  return cost;
}

void GubSimplex::start_from(const Duals& start) {
  duals_ = rows_.starting_duals(start);
  for (Index c = 0; c < reduced_.size(); ++c)
    reduced_[c] =
        rows_.columns()[c].kind == SideRows::Column::Kind::closed_port ? unlimited : reduced_cost(c);
  values_.assign(reduced_.size(), 0);
  positions_.assign(reduced_.size(), absent);
  basics_.assign(rows_.size(), {});
  basis_.reset(rows_.size());
  for (Index row = 0; row < rows_.size(); ++row) basis_.add_to_right_side(row, rows_.right_sides()[row]);
}

/// Puts each variable at the bound that its reduced cost asks for. One that ties can take an artificial's
/// place without a ratio test.
void GubSimplex::crash() {
  for (Index c = rows_.first_variable(); c < reduced_.size(); ++c) {
    const SideRows::Column& column = rows_.columns()[c];
    if (std::abs(reduced_[c]) > tied_share * std::abs(duals_[column.home])) {
      if (reduced_[c] < 0) set_value(c, column.upper);
    } else if (basics_[column.home].item == absent) {
      bring_in({.item = c}, column.home, smallest_crash_pivot);
    }
  }
}

GubSimplex::Outcome GubSimplex::optimise() {
  Outcome outcome = optimise_over_candidates();
  while (outcome == Outcome::optimal && demands_.call_in_cheaper()) outcome = optimise_over_candidates();
  return outcome;
}

GubSimplex::Outcome GubSimplex::optimise_over_candidates() {
  for (const std::size_t most = pivots_ + 1000 + 100 * rows_.size(); pivots_ < most;) {
    update_values();
    const Violation violation = worst_violation();
    if (violation.position == absent) return Outcome::optimal;
    if (++pivots_ % 256 == 0) deadline_.check();
    if (violation.of_key) demote_key(violation.position);
    if (const std::optional<Outcome> end = pivot(violation)) return *end;
  }
  return Outcome::unsure;
}

void GubSimplex::update_values() {
  demands_.collect_moves([&](Index port, double amount) {
    for (const Nonzero& entry : rows_.column(port))
      basis_.add_to_right_side(entry.index, -amount * entry.value);
  });
}

void GubSimplex::set_value(Index column, double value) {
  const double gain = value - std::exchange(values_[column], value);
  if (gain == 0) return;
  for (const Nonzero& entry : rows_.column(column))
    basis_.add_to_right_side(entry.index, -gain * entry.value);
}

double GubSimplex::key_flow(Index demand) const {
  const std::span<const Candidate> lanes = demands_.lanes(demand);
  double flow = lanes[demands_.key(demand)].flow;
  for (const Candidate& lane : lanes) flow -= lane.position == absent ? 0 : basis_.value(lane.position);
  return flow;
}

/// By steepest edge. The key of a split demand stands with one of its basic lanes.
GubSimplex::Violation GubSimplex::worst_violation() const {
  Violation worst;
  double worst_score = 0;
  const auto consider = [&](Index position, double value, double upper, bool of_key) {
    const double excess = value < 0 ? value : std::max(0.0, value - upper);
    if (std::abs(excess) <= leeway_ || excess * excess <= worst_score * basis_.weight(position)) return;
    worst = {position, excess, of_key};
    worst_score = excess * excess / basis_.weight(position);
  };
  for (Index position = 0; position < basics_.size(); ++position) {
    const Basic& basic = basics_[position];
    consider(position, basis_.value(position), basic.upper, false);
    if (basic.demand != absent)
      consider(position, key_flow(basic.demand),
               demands_.lanes(basic.demand)[demands_.key(basic.demand)].upper, true);
  }
  return worst;
}

/// The key takes the position, so that it can leave like any other variable.
void GubSimplex::demote_key(Index position) {
  Basic& basic = basics_[position];
  std::vector<Index> positions{position};
  for (const Candidate& lane : demands_.lanes(basic.demand)) {
    if (lane.position != absent && lane.position != position) positions.push_back(lane.position);
  }
  basis_.change_reference(positions);
  basic.item = demands_.make_key(basic.demand, basic.item);
  basic.upper = demands_.lanes(basic.demand)[basic.item].upper;
}

/// Returns nothing unless the solve is over.
std::optional<GubSimplex::Outcome> GubSimplex::pivot(const Violation& violation) {
  const double direction = violation.excess > 0 ? 1 : -1;
  const std::span<const Nonzero> row = basis_.row(violation.position);
  direction_.assign(row.begin(), row.end());
  find_rates(direction);

  const double longest = price_spread_ > smallest_pivot && stride_ > 0 ? stride_ / price_spread_ : unlimited;
  Walk walk{.slope = std::abs(violation.excess), .horizon = longest};
  find_breakpoints(walk);
  const std::optional<Breakpoint> entering = pass_breakpoints(walk);
  demands_.add_drift(walk.step * price_spread_);
  for (const Index column : moving_) reduced_[column] += walk.step * rates_[column];
  for (const Nonzero& entry : direction_) duals_[entry.index] += walk.step * direction * entry.value;

  const Index split = basics_[violation.position].demand;
  release(violation.position, direction > 0);
  std::optional<Outcome> end;
  if (entering) {
    if (!bring_in(*entering, violation.position, smallest_pivot / 10)) end = Outcome::unsure;
  } else if (walk.horizon == unlimited) {
    end = run_out(direction, walk.slope);
  } else if (!demands_.call_in_cheaper()) {
    stride_ = stride_ < longest_stride * demands_.breadth() ? 4 * stride_ : 0;
  }
  if (split != absent) demands_.settle(split);
  return end;
}

/// How fast each reduced cost moves as the duals go along the row.
void GubSimplex::find_rates(double direction) {
  for (const Index column : moving_) rates_[column] = 0;
  moving_.clear();
  for (const Nonzero& weight : direction_) {
    for (const Nonzero& entry : rows_.row(weight.index)) {
      if (rates_[entry.index] == 0) moving_.push_back(entry.index);
      rates_[entry.index] -= direction * weight.value * entry.value;
      // The smallest number keeps a column listed, should its terms cancel.
      if (rates_[entry.index] == 0) rates_[entry.index] = std::numeric_limits<double>::min();
    }
  }
  double least = 0;
  double most = 0;
  for (const Index column : moving_) {
    if (column >= rows_.first_variable()) continue;
    least = std::min(least, rates_[column]);
    most = std::max(most, rates_[column]);
  }
  price_spread_ = most - least;
}

/// Makes a heap of each variable's or demand's first, but for those beyond the horizon by which the walk must
/// end.
void GubSimplex::find_breakpoints(Walk& walk) {
  const double slope = walk.slope;
  breakpoints_.clear();
  double& horizon = walk.horizon;
  double gathered = 0;
  std::size_t next_trim = 8;
  const auto drop = [](const Breakpoint& point) { return point.rate * point.amount; };
  const auto add = [&](const Breakpoint& point) {
    if (point.step > horizon || point.step == unlimited) return;
    if (drop(point) >= slope) horizon = point.step;
    breakpoints_.push_back(point);
    gathered += drop(point);
    if (gathered < 2 * slope || breakpoints_.size() < next_trim) return;
    const auto sooner = [](const Breakpoint& a, const Breakpoint& b) { return comes_later(b, a); };
    breakpoints_.resize(select_first(std::span(breakpoints_), slope, sooner, drop));
    horizon = breakpoints_.back().step;
    gathered = slope;
    next_trim = 2 * breakpoints_.size() + 8;
  };
  for (const Index c : moving_) {
    const double side = values_[c] > 0 ? -1 : 1;
    const double closing = -side * rates_[c];
    const double upper = rows_.columns()[c].upper;
    if (closing > smallest_pivot && upper > 0 && positions_[c] == absent)
      add({std::max(0.0, side * reduced_[c]) / closing, closing, upper, absent, c});
  }
  for (const Index port : moving_) {
    if (port >= rows_.first_variable() || std::abs(rates_[port]) < smallest_pivot / 2) continue;
    for (const Index demand : demands_.users(port)) {
      if (demands_.may_break(demand, horizon * price_spread_) &&
          std::exchange(seen_[demand], pivots_) != pivots_)
        add(demands_.next_breakpoint(demand, rates_, horizon));
    }
  }
  std::erase_if(breakpoints_, [&](const Breakpoint& point) { return point.step > horizon; });
  std::ranges::make_heap(breakpoints_, comes_later);
}

/// Goes on for as long as the dual objective still rises, and returns the breakpoint at which that ends.
/// Nothing if the horizon comes first.
std::optional<Breakpoint> GubSimplex::pass_breakpoints(Walk& walk) {
  while (!breakpoints_.empty()) {
    std::ranges::pop_heap(breakpoints_, comes_later);
    const Breakpoint point = breakpoints_.back();
    breakpoints_.pop_back();
    walk.step = std::max(walk.step, point.step);
    if (point.rate * point.amount >= walk.slope - tolerance_) return point;
    walk.slope -= point.rate * point.amount;
    if (point.demand == absent) {
      set_value(point.item, values_[point.item] > 0 ? 0 : point.amount);
      continue;
    }
    demands_.pass(point);
    if (const Breakpoint next = demands_.next_breakpoint(point.demand, rates_, walk.horizon);
        next.step < unlimited) {
      breakpoints_.push_back(next);
      std::ranges::push_heap(breakpoints_, comes_later);
    }
  }
  if (walk.horizon < unlimited) walk.step = walk.horizon;
  return std::nullopt;
}

/// The position's variable goes to a bound, and an artificial with the same column holds what is left.
void GubSimplex::release(Index position, bool full) {
  const Basic basic = std::exchange(basics_[position], {});
  if (basic.demand != absent) {
    demands_.leave(basic.demand, basic.item, full);
  } else if (basic.item != absent) {
    positions_[basic.item] = absent;
    set_value(basic.item, full ? basic.upper : 0);
  }
}

bool GubSimplex::bring_in(const Breakpoint& entering, Index position, double least_pivot) {
  if (entering.demand == absent) {
    if (!basis_.replace(position, rows_.column(entering.item), {}, least_pivot)) return false;
    set_value(entering.item, 0);
    positions_[entering.item] = position;
    basics_[position] = {absent, entering.item, rows_.columns()[entering.item].upper};
    return true;
  }
  const std::span<const Candidate> lanes = demands_.lanes(entering.demand);
  const Candidate& lane = lanes[entering.item];
  if (!basis_.replace(position, rows_.column(lane.port),
                      rows_.column(lanes[demands_.key(entering.demand)].port), least_pivot))
    return false;
  demands_.enter(entering.demand, entering.item, position);
  basics_[position] = {entering.demand, entering.item, lane.upper};
  return true;
}

/// No candidate can mend the row. Either other lanes can, or the scenario cannot be served.
std::optional<GubSimplex::Outcome> GubSimplex::run_out(double direction, double slope) {
  if (demands_.call_in_along(rates_)) return std::nullopt;
  std::vector<double> ray(rows_.size());
  double largest = 0;
  for (const Nonzero& entry : direction_) largest = std::max(largest, std::abs(entry.value));
  for (const Nonzero& entry : direction_) ray[entry.index] = direction * entry.value / largest;
  ray_ = rows_.in_program(ray);
  for (Index d = 0; d < demands_.size(); ++d) {
    const std::span<const Candidate> lanes = demands_.lanes(d);
    ray_.nodes[program_.demand_node(d)] = lanes.empty() ? 0 : rates_[lanes[demands_.key(d)].port] / largest;
  }
  return slope > clear_miss * tolerance_ * largest ? Outcome::infeasible : Outcome::unsure;
}

}  // namespace depotwise
