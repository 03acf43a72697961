#include "depotwise/core/scenarios/quantities.hpp"

#include <algorithm>
#include <numeric>

namespace depotwise {

Quantities::Quantities(const Network& network)
    : starts_{0,
              network.inbound.size(),
              network.outbound.size(),
              network.customers.size(),
              network.suppliers.size(),
              network.centers.size()} {
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
}

Quantities::Place Quantities::place(std::size_t index) const {
  const auto start = std::upper_bound(starts_.begin(), starts_.end(), index) - 1;
  return {static_cast<QuantityKind>(start - starts_.begin()), index - *start};
}

std::vector<double> base_values(const Network& network) {
  std::vector<double> values;
  values.reserve(Quantities(network).size());
  for (const Lane& lane : network.inbound) values.push_back(lane.cost);
  for (const Lane& lane : network.outbound) values.push_back(lane.cost);
  for (const Customer& customer : network.customers) values.push_back(customer.demand);
  for (const Supplier& supplier : network.suppliers) values.push_back(supplier.capacity);
  for (const Center& center : network.centers) values.push_back(center.capacity);
  return values;
}

}  // namespace depotwise
