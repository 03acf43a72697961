// What each customer would cost at each open site of a plan, if capacity were no object.
#pragma once

#include <span>
#include <vector>

#include "depotwise/core/search/plan_space.hpp"
#include "depotwise/core/search/site_loads.hpp"

namespace depotwise {

/// One customer at one site, or at none.
struct SourceOffer {
  double cost = unlimited;    ///< Expected; infinite if the customer cannot be there.
  Option option = no_option;  ///< For a single-source customer.
  std::uint32_t service = 0;  ///< The rules that the lane meets.
  IndexRange lots;
};

/// Open sites are numbered by *slot*, and the last slot stands for none. Goods are taken to reach a site by
/// the cheapest route. A customer that may have several sources is given one too, and where that is full it
/// goes to its next best.
class SourceOffers {
 public:
  /// The table may be on a sample of the space's scenarios. Both must outlive the object.
  SourceOffers(const PlanSpace& space, const DemandTable& table, const Plan& plan);

  [[nodiscard]] std::size_t no_slot() const { return sites_.size(); }
  [[nodiscard]] std::size_t site(std::size_t slot) const { return sites_[slot]; }
  [[nodiscard]] const SourceOffer& at(std::size_t customer, std::size_t slot) const {
    return offers_[customer * (no_slot() + 1) + slot];
  }
  /// By margin.
  [[nodiscard]] std::span<const Lot> lots(const SourceOffer& offer) const {
    return std::span(lots_).subspan(offer.lots.first, offer.lots.size());
  }
  /// The customer's few cheapest slots, in order. Empty if it can be nowhere.
  [[nodiscard]] std::span<const std::size_t> nearest(std::size_t customer) const {
    return nearest_[customer];
  }

  /// What a unit of volume typically loses by going to its second choice.
  [[nodiscard]] double typical_regret() const { return typical_regret_; }

 private:
  /// One demand at one slot.
  struct Route {
    double cost = unlimited;
    double limit = 0;
    std::uint32_t service = 0;
  };

  void find_routes(const Plan& plan);
  [[nodiscard]] SourceOffer make_offer(std::size_t customer, std::size_t slot);
  [[nodiscard]] double next_best(std::size_t demand, std::size_t slot) const;
  void rank_slots(std::size_t customer);

  const PlanSpace& space_;
  const DemandTable& table_;
  const Program& program_;
  std::vector<std::size_t> sites_;
  std::vector<Route> routes_;
  std::vector<SourceOffer> offers_;
  std::vector<Lot> lots_;
  std::vector<std::vector<std::size_t>> nearest_;
  double typical_regret_ = 0;
};

}  // namespace depotwise
