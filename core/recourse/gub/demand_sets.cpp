#include "depotwise/core/recourse/gub/demand_sets.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace depotwise {
namespace {

/// A demand's candidates are its cheapest lanes that could carry it this many times over. With fewer, lanes
/// are called in more often; with more, every pivot is slower.
constexpr double candidate_reach = 2.5;
/// A rate below this is rounding.
constexpr double least_rate = 1e-9;
/// As is a lane's lead over its key, below this share of the key's total.
constexpr double least_lead = 1e-12;

}  // namespace

DemandSets::DemandSets(const Deliveries& deliveries, std::span<const double> opening,
                       std::span<const double> prices)
    : deliveries_(deliveries),
      program_(deliveries.program()),
      opening_(opening),
      prices_(prices),
      sets_(program_.demands.size()),
      users_(prices.size()),
      safe_until_(sets_.size()),
      moved_(prices.size()) {}

void DemandSets::find_least_prices() {
  least_prices_.assign(program_.products(), unlimited);
  for (std::size_t n = 0; const Port& port : deliveries_.ports())
    least_prices_[port.product] = std::min(least_prices_[port.product], prices_[n++]);
}

Candidate DemandSets::candidate(const Delivery& lane, double demand) const {
  return {deliveries_.cost(lane, *data_),
          std::min(1.0, gate_opening(opening_, lane.gate)) * deliveries_.most_flow(lane, demand), 0,
          lane.port, lane.arc};
}

std::optional<Index> DemandSets::load(const Realisation& data, double tolerance) {
  data_.emplace(data);
  tolerance_ = tolerance;
  drift_ = breadth_ = 0;
  pool_.clear();
  for (std::vector<Index>& users : users_) users.clear();
  collect_moves([](Index, double) {});
  find_least_prices();
  for (Index d = 0; d < size(); ++d) {
    choose(d);
    if (!fill(d)) return d;
  }
  return std::nullopt;
}

/// Appends, cheapest first, the demand's best lanes with totals below `bar`, as far as their reach.
void DemandSets::find_best(Index demand, double bar, std::vector<Candidate>& best) const {
  const std::size_t first = best.size();
  const double quantity = data_->demand(demand);
  const double least_price = least_prices_[demand % program_.products()];
  double spare = -candidate_reach * quantity;
  for (const Delivery& lane : deliveries_.to(demand)) {
    if (lane.floor + least_price >= bar) break;
    if (lane.floor + prices_[lane.port] >= bar) continue;
    const Candidate fresh = candidate(lane, quantity);
    if (fresh.upper <= 0 || total(fresh) >= bar) continue;
    std::size_t place = best.size();
    best.push_back(fresh);
    for (; place > first && total(best[place - 1]) > total(fresh); --place) best[place] = best[place - 1];
    best[place] = fresh;
    for (spare += fresh.upper; spare >= best.back().upper; best.pop_back()) spare -= best.back().upper;
    if (spare >= 0) bar = total(best.back());
  }
}

void DemandSets::choose(Index demand) {
  const std::size_t first = pool_.size();
  sets_[demand] = {static_cast<Index>(first)};
  const double quantity = data_->demand(demand);
  if (quantity <= 0) return;
  find_best(demand, unlimited, pool_);
  if (pool_.size() > first) breadth_ += (total(pool_.back()) - total(pool_[first])) / size();
  for (const Candidate& lane : std::span(pool_).subspan(first)) users_[lane.port].push_back(demand);
  if (const Index shortage = program_.demands[demand].shortage; shortage != absent)
    pool_.push_back(
        {program_.arcs[shortage].cost, quantity, 0, static_cast<Index>(prices_.size() - 1), shortage});
  sets_[demand].count = static_cast<Index>(pool_.size() - first);
}

void DemandSets::move(Index port, double amount) {
  if (amount == 0) return;
  if (moved_[port] == 0) moved_ports_.push_back(port);
  moved_[port] += amount;
}

/// Shares a demand that is not split among its lanes, cheapest first. Returns whether they can carry it.
bool DemandSets::fill(Index demand) {
  const std::span<Candidate> own = lanes(demand);
  for (std::size_t n = 1; n < own.size(); ++n) {
    for (std::size_t at = n; at > 0 && total(own[at - 1]) > total(own[at]); --at)
      std::swap(own[at - 1], own[at]);
  }
  double left = data_->demand(demand);
  for (Index n = 0; n < own.size(); ++n) {
    const double flow = std::min(left, own[n].upper);
    if (left > 0) sets_[demand].key = n;
    move(own[n].port, flow - own[n].flow);
    own[n].flow = flow;
    left -= flow;
  }
  const Index last = key(demand);
  const double below = last > 0 ? total(own[last]) - total(own[last - 1]) : unlimited;
  const double above = last + 1 < own.size() ? total(own[last + 1]) - total(own[last]) : unlimited;
  safe_until_[demand] = drift_ + std::min(below, above);
  return left <= tolerance_;
}

/// Gives the lane that flow, at the key's expense.
void DemandSets::shift(Index demand, Candidate& lane, double flow) {
  safe_until_[demand] = 0;
  Candidate& key_lane = lanes(demand)[key(demand)];
  const double gain = flow - std::exchange(lane.flow, flow);
  key_lane.flow -= gain;
  move(lane.port, gain);
  move(key_lane.port, -gain);
}

Breakpoint DemandSets::next_breakpoint(Index demand, std::span<const double> rates, double horizon) {
  const Set& set = sets_[demand];
  const Candidate* own = &pool_[set.first];
  const Candidate& key_lane = own[set.key];
  const double key_total = total(key_lane);
  const double key_rate = rates[key_lane.port];
  Breakpoint first{.demand = demand};
  double nearest = unlimited;
  for (Index n = 0; n < set.count; ++n) {
    const double side = 1 - 2 * static_cast<double>(own[n].flow > 0);
    const double closing = side * (key_rate - rates[own[n].port]);
    const double margin = std::abs(total(own[n]) - key_total) + (n == set.key ? unlimited : 0);
    nearest = std::min(nearest, margin);
    // This is seldom false, and so the one test that a processor can predict.
    if (!(margin <= horizon * closing)) continue;
    if (closing <= least_rate || own[n].position != absent) continue;
    const double step = margin / closing;
    if (step < first.step || closing > first.rate) first = {step, closing, 0, demand, n};
    horizon = first.step;
  }
  safe_until_[demand] = drift_ + nearest;
  if (first.step == unlimited) return first;
  const Candidate& lane = own[first.item];
  const double room = lane.flow > 0 ? key_lane.upper - key_lane.flow : key_lane.flow;
  first.amount = set.basics > 0 ? lane.upper : std::clamp(room, 0.0, lane.upper);
  return first;
}

/// The lane goes to its other bound, unless the key reaches one first and the two change roles.
void DemandSets::pass(const Breakpoint& point) {
  const std::span<Candidate> own = lanes(point.demand);
  Candidate& lane = own[point.item];
  const bool full = lane.flow > 0;
  Candidate& old_key = own[key(point.demand)];
  if (sets_[point.demand].basics > 0 || lane.upper < (full ? old_key.upper - old_key.flow : old_key.flow))
    return shift(point.demand, lane, full ? 0 : lane.upper);
  sets_[point.demand].key = point.item;
  shift(point.demand, old_key, full ? old_key.upper : 0);
}

void DemandSets::enter(Index demand, Index lane, Index position) {
  shift(demand, lanes(demand)[lane], 0);
  lanes(demand)[lane].position = position;
  ++sets_[demand].basics;
}

void DemandSets::leave(Index demand, Index lane, bool full) {
  Candidate& leaving = lanes(demand)[lane];
  shift(demand, leaving, full ? leaving.upper : 0);
  leaving.position = absent;
  --sets_[demand].basics;
}

void DemandSets::settle(Index demand) {
  if (sets_[demand].basics > 0) return;
  const std::span<Candidate> own = lanes(demand);
  const Candidate& key_lane = own[key(demand)];
  if (key_lane.flow < -tolerance_ || key_lane.flow > key_lane.upper + tolerance_) {
    fill(demand);
  } else if (key_lane.flow == 0) {
    // A full lane makes the better key: it gives the demand its lowest dual, and a basis that Clp can use.
    const auto dearest = std::ranges::max_element(
        own, {}, [&](const Candidate& lane) { return lane.flow > 0 ? total(lane) : -unlimited; });
    sets_[demand].key = static_cast<Index>(dearest - own.begin());
  }
}

Index DemandSets::make_key(Index demand, Index lane) {
  const Index old_key = std::exchange(sets_[demand].key, lane);
  const std::span<Candidate> own = lanes(demand);
  shift(demand, own[old_key], 0);
  std::swap(own[old_key].position, own[lane].position);
  return old_key;
}

bool DemandSets::is_listed(Index demand, Index arc) const {
  return std::ranges::any_of(lanes(demand), [&](const Candidate& lane) { return lane.arc == arc; });
}

/// The demand's lanes move to the end of the pool, where they have room to grow.
void DemandSets::call_in(Index demand, const Candidate& lane) {
  Set& set = sets_[demand];
  if (set.first + set.count != pool_.size()) {
    const Index from = std::exchange(set.first, static_cast<Index>(pool_.size()));
    for (Index n = 0; n < set.count; ++n) pool_.push_back(pool_[from + n]);
  }
  pool_.push_back(lane);
  ++set.count;
  safe_until_[demand] = 0;
  users_[lane.port].push_back(demand);
  if (set.basics > 0 && total(lane) < total(pool_[set.first + set.key]))
    shift(demand, pool_.back(), lane.upper);
}

/// Counts, which is quicker than looking each lane up.
bool DemandSets::has_unlisted_below(Index demand, double bar) const {
  int surplus = 0;
  for (const Candidate& lane : lanes(demand))
    surplus -= static_cast<int>(total(lane) < bar && lane.port + 1 < prices_.size());
  const double dearest = bar - least_prices_[demand % program_.products()];
  for (const Delivery& lane : deliveries_.to(demand)) {
    if (lane.floor >= dearest) break;
    surplus += static_cast<int>(lane.floor + prices_[lane.port] < bar);
  }
  return surplus != 0;
}

bool DemandSets::call_in_cheaper() {
  std::vector<Candidate> best;
  find_least_prices();
  bool any = false;
  for (Index d = 0; d < size(); ++d) {
    const Index before = sets_[d].count;
    if (before == 0) continue;
    const double key_total = total(lanes(d)[key(d)]);
    const double bar = key_total - least_lead * std::abs(key_total);
    if (!has_unlisted_below(d, bar)) continue;
    best.clear();
    find_best(d, bar, best);
    for (const Candidate& lane : best) {
      if (!is_listed(d, lane.arc)) call_in(d, lane);
    }
    if (sets_[d].count == before) continue;
    if (sets_[d].basics == 0) fill(d);
    any = true;
  }
  return any;
}

bool DemandSets::call_in_along(std::span<const double> rates) {
  bool any = false;
  for (Index d = 0; d < size(); ++d) {
    if (sets_[d].count == 0) continue;
    const double key_total = total(lanes(d)[key(d)]);
    const double key_rate = rates[lanes(d)[key(d)].port];
    std::optional<Candidate> first;
    double first_step = unlimited;
    for (const Delivery& lane : deliveries_.to(d)) {
      const double closing = key_rate - rates[lane.port];
      if (closing <= least_rate || lane.floor + prices_[lane.port] - key_total >= first_step * closing)
        continue;
      const Candidate fresh = candidate(lane, data_->demand(d));
      const double step = (total(fresh) - key_total) / closing;
      if (fresh.upper <= 0 || step >= first_step || is_listed(d, lane.arc)) continue;
      first = fresh;
      first_step = step;
    }
    if (!first) continue;
    call_in(d, *first);
    if (first_step < 0 && sets_[d].basics == 0) fill(d);
    any = true;
  }
  return any;
}

}  // namespace depotwise
