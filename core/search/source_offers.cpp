#include "depotwise/core/search/source_offers.hpp"

#include <algorithm>

#include "depotwise/core/search/tuning.hpp"

namespace depotwise {

SourceOffers::SourceOffers(const PlanSpace& space, const DemandTable& table, const Plan& plan)
    : space_(space), table_(table), program_(table.program), nearest_(program_.chain.customers.size()) {
  double total_volume = 0;
  for (std::size_t s = 0; s < table.scenarios(); ++s)
    total_volume += table.weights[s] * program_.totals(s).volume;
  find_routes(plan);

  std::vector<double> regrets;
  for (std::size_t k = 0; k < nearest_.size(); ++k) {
    for (std::size_t slot = 0; slot <= no_slot(); ++slot) offers_.push_back(make_offer(k, slot));
    rank_slots(k);
    if (nearest_[k].size() > 1) regrets.push_back(at(k, nearest_[k][1]).cost - at(k, nearest_[k][0]).cost);
  }
  std::erase(regrets, 0);
  std::ranges::sort(regrets);
  typical_regret_ = regrets.empty() || total_volume == 0
                        ? 1
                        : regrets[regrets.size() / 2] * static_cast<double>(nearest_.size()) / total_volume;
}

void SourceOffers::find_routes(const Plan& plan) {
  for (std::size_t site = 0; site < program_.sites.size(); ++site) {
    if (space_.decisions().is_open(plan, site) && program_.sites[site].deliveries.size() > 0)
      sites_.push_back(site);
  }
  const std::vector<double> costs = program_.cheapest_routes(opening_of(plan));
  routes_.resize(program_.demands.size() * (no_slot() + 1));
  for (std::size_t slot = 0; slot < no_slot(); ++slot) {
    for (const Arc& arc : program_.arcs_in(program_.sites[sites_[slot]].deliveries)) {
      Route& route = routes_[program_.demand_at(arc.head) * (no_slot() + 1) + slot];
      route = {std::min(route.cost, costs[arc.tail] + arc.cost), route.limit + arc.limit,
               route.service | arc.service};
    }
  }
}

double SourceOffers::next_best(std::size_t demand, std::size_t slot) const {
  double cost = unlimited;
  for (std::size_t other = 0; other < no_slot(); ++other) {
    if (other != slot) cost = std::min(cost, routes_[demand * (no_slot() + 1) + other].cost);
  }
  return cost;
}

SourceOffer SourceOffers::make_offer(std::size_t customer, std::size_t slot) {
  const bool single = program_.chain.customers[customer].single_source;
  SourceOffer offer{0, no_option, 0, {static_cast<Index>(lots_.size()), static_cast<Index>(lots_.size())}};
  if (single && slot != no_slot()) {
    const std::optional<std::size_t> flag = space_.decisions().source_flag(customer, sites_[slot]);
    if (!flag) return {};
    offer.option = static_cast<Option>(*flag - space_.decisions().source_flags(customer).first);
  }
  if (!std::ranges::binary_search(space_.options(space_.choice_of(customer)), offer.option)) return {};

  for (std::size_t p = 0; p < program_.products(); ++p) {
    const std::size_t d = customer * program_.products() + p;
    const DemandNode& demand = program_.demands[d];
    if (!demand.ever) continue;
    const Route& route = routes_[d * (no_slot() + 1) + slot];
    double otherwise = demand.shortage == absent ? unlimited : program_.arcs[demand.shortage].cost;
    if (!single && slot != no_slot())
      otherwise = std::min(otherwise, std::max(next_best(d, slot), route.cost == unlimited ? 0 : route.cost));
    const double carried = route.cost == unlimited         ? 0
                           : route.limit >= table_.peak[d] ? 1
                                                           : route.limit / table_.peak[d];
    if (carried < 1 && otherwise == unlimited) {
      lots_.resize(offer.lots.first);
      return {};
    }
    offer.service |= route.service;
    if (carried < 1) offer.cost += (1 - carried) * table_.expected[d] * otherwise;
    if (carried == 0) continue;
    offer.cost += carried * table_.expected[d] * std::min(route.cost, otherwise);
    if (route.cost < otherwise) {
      const double volume = program_.chain.products[p].volume;
      lots_.push_back(
          {static_cast<Index>(d), static_cast<Index>(customer), volume, (otherwise - route.cost) / volume});
    }
  }
  offer.lots.end = static_cast<Index>(lots_.size());
  std::ranges::sort(lots_.begin() + offer.lots.first, lots_.end(), {}, &Lot::margin);
  return offer;
}

void SourceOffers::rank_slots(std::size_t customer) {
  std::vector<std::size_t>& slots = nearest_[customer];
  for (std::size_t slot = 0; slot <= no_slot(); ++slot) {
    if (at(customer, slot).cost < unlimited) slots.push_back(slot);
  }
  std::ranges::stable_sort(slots, {}, [&](std::size_t slot) { return at(customer, slot).cost; });
  // The cheapest that meets a service rule may be far down the list, and is kept all the same.
  std::uint32_t met = 0;
  std::size_t kept = 0;
  for (const std::size_t slot : slots) {
    const std::uint32_t service = at(customer, slot).service;
    if (kept < tuning::nearest_sources || (service & ~met) != 0) slots[kept++] = slot;
    met |= service;
  }
  slots.resize(kept);
}

}  // namespace depotwise
