// Each demand's own row: its few candidate lanes, and how it is shared among them.
//
// A lane's *total* is its cost plus the price of its port. Lanes cheaper than the demand's *key* lane are
// full, dearer ones are empty, and the key takes the rest, so the row needs no place in the basis. Only a
// *split* demand has further lanes there, which tie with the key. Lanes that are not candidates are empty,
// and are called in when the prices have moved in their favour.
#pragma once

#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "depotwise/core/recourse/gub/side_rows.hpp"

namespace depotwise {

struct Candidate {
  double cost;
  double upper;
  /// A basic lane's is 0 here, and is counted in its key's.
  double flow;
  Index port;
  Index arc;
  Index position = absent;  ///< In the basis.
};

/// A point on a line through the prices at which a variable's reduced cost changes sign.
struct Breakpoint {
  double step = unlimited;
  double rate = 0;    ///< How fast the reduced cost moves: the size of the pivot, were the variable to enter.
  double amount = 0;  ///< How far the variable moves if the point is passed.
  Index demand = absent;
  Index item = 0;  ///< The lane's place among the demand's; or, without a demand, the column.
};

class DemandSets {
 public:
  /// All must outlive the object. `prices` are by port, and are the caller's to move.
  DemandSets(const Deliveries& deliveries, std::span<const double> opening, std::span<const double> prices);

  /// Chooses the candidates and fills them. Returns a demand whose lanes cannot carry it, if there is one.
  std::optional<Index> load(const Realisation& data, double tolerance);

  [[nodiscard]] Index size() const { return static_cast<Index>(sets_.size()); }
  [[nodiscard]] std::span<Candidate> lanes(Index demand) {
    return std::span(pool_).subspan(sets_[demand].first, sets_[demand].count);
  }
  [[nodiscard]] std::span<const Candidate> lanes(Index demand) const {
    return std::span(pool_).subspan(sets_[demand].first, sets_[demand].count);
  }
  [[nodiscard]] Index key(Index demand) const { return sets_[demand].key; }
  [[nodiscard]] double total(const Candidate& lane) const { return lane.cost + prices_[lane.port]; }
  /// How far apart a demand's first candidates were, on average. Prices that move further call for others.
  [[nodiscard]] double breadth() const { return breadth_; }
  /// The demands that have a candidate at the port.
  [[nodiscard]] std::span<const Index> users(Index port) const { return users_[port]; }

  /// Calls `take(port, amount)` with the flow that each port has gained since the last call.
  template <class Take>
  void collect_moves(Take take) {
    for (const Index port : moved_ports_) take(port, std::exchange(moved_[port], 0));
    moved_ports_.clear();
  }

  /// The demand's first breakpoint as each port's price moves at its rate. Its step is infinite if there is
  /// none up to the horizon.
  [[nodiscard]] Breakpoint next_breakpoint(Index demand, std::span<const double> rates, double horizon);
  /// Whether that may come before the prices have moved `further` apart. Most demands are far from any tie,
  /// and this passes them over without a look at their lanes.
  [[nodiscard]] bool may_break(Index demand, double further) const {
    return safe_until_[demand] <= drift_ + further;
  }
  /// Notes that no two prices have moved further apart than this.
  void add_drift(double distance) { drift_ += distance; }
  void pass(const Breakpoint& point);

  void enter(Index demand, Index lane, Index position);
  void leave(Index demand, Index lane, bool full);
  /// After a lane has left: shares the demand out afresh if it is no longer split and its key is out of
  /// bounds.
  void settle(Index demand);
  /// Exchanges the roles of a basic lane and the key. Returns the old key.
  Index make_key(Index demand, Index lane);

  /// Calls in the lanes that are cheaper than their keys. Returns whether there were any.
  bool call_in_cheaper();
  /// The same for the first lanes that would become so if the prices moved at these rates.
  bool call_in_along(std::span<const double> rates);

 private:
  struct Set {
    Index first = 0;
    Index count = 0;
    Index key = 0;
    Index basics = 0;
  };

  void find_least_prices();
  [[nodiscard]] Candidate candidate(const Delivery& lane, double demand) const;
  void find_best(Index demand, double bar, std::vector<Candidate>& best) const;
  [[nodiscard]] bool has_unlisted_below(Index demand, double bar) const;
  void choose(Index demand);
  bool fill(Index demand);
  void move(Index port, double amount);
  void shift(Index demand, Candidate& lane, double flow);
  [[nodiscard]] bool is_listed(Index demand, Index arc) const;
  void call_in(Index demand, const Candidate& lane);

  const Deliveries& deliveries_;
  const Program& program_;
  std::span<const double> opening_;
  std::span<const double> prices_;
  std::optional<Realisation> data_;
  double tolerance_ = 0;

  std::vector<Set> sets_;
  std::vector<Candidate> pool_;
  std::vector<std::vector<Index>> users_;
  std::vector<double> least_prices_;  ///< By product.
  double breadth_ = 0;
  double drift_ = 0;
  std::vector<double>
      safe_until_;  ///< By demand, the drift up to which none of its lanes can tie with its key.
  std::vector<double> moved_;
  std::vector<Index> moved_ports_;  ///< May hold repeats.
};

}  // namespace depotwise
