// One numbering for every quantity that a scenario can change.
#pragma once

#include <cstddef>
#include <vector>

#include "depotwise/core/model/network.hpp"

namespace depotwise {

enum class QuantityKind { inbound_cost, outbound_cost, demand, supplier_capacity, center_capacity };

/// Numbers a network's inbound costs, outbound costs, demands, supplier capacities and center capacities, in
/// that order. Within a kind, items are in the order of the network's lanes or nodes.
class Quantities {
 public:
  struct Place {
    QuantityKind kind;
    std::size_t item;
  };

  Quantities() = default;
  explicit Quantities(const Network& network);

  [[nodiscard]] std::size_t size() const { return starts_.back(); }
  [[nodiscard]] std::size_t index(QuantityKind kind, std::size_t item) const {
    return starts_[static_cast<std::size_t>(kind)] + item;
  }
  [[nodiscard]] Place place(std::size_t index) const;

 private:
  std::vector<std::size_t> starts_ = std::vector<std::size_t>(6, 0);
};

/// The network's own value of every quantity, in the order of Quantities.
std::vector<double> base_values(const Network& network);

}  // namespace depotwise
