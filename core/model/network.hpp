// A three-tier network for one product: suppliers feed centers, which serve customers.
#pragma once

#include <cstddef>
#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "depotwise/core/model/diagnostics.hpp"

namespace depotwise {

inline constexpr double unlimited = std::numeric_limits<double>::infinity();

/// The largest cost, price or demand. Capacities and the budget may be of any size.
inline constexpr double largest_amount = 1e15;

struct Location {
  double lat = 0;
  double lon = 0;
};

/// Great-circle distance on a sphere of radius 6371.0088 km.
double distance_km(Location a, Location b);

struct Supplier {
  std::string id;
  double capacity = unlimited;
  double product_cost = 0;
  double processing_cost = 0;
  std::string name;
  std::optional<Location> location;
};

enum class CenterStatus { candidate, open, closed };

struct Center {
  std::string id;
  double fixed_cost = 0;
  double capacity = unlimited;
  double handling_cost = 0;
  CenterStatus status = CenterStatus::candidate;
  std::string name;
  std::optional<Location> location;
};

struct Customer {
  std::string id;
  double demand = 0;  ///< The base demand, with any price elasticity already taken off.
  double price = 0;
  std::optional<double> shortage_cost;  ///< Without one, the customer must be served in full.
  std::string name;
  std::optional<Location> location;
};

/// `from` and `to` are positions in the two tiers that the lane joins.
struct Lane {
  std::size_t from = 0;
  std::size_t to = 0;
  double cost = 0;
  double capacity = unlimited;
};

struct Network {
  std::vector<Supplier> suppliers;  ///< With none, centers get their goods free.
  std::vector<Center> centers;
  std::vector<Customer> customers;
  std::vector<Lane> inbound;   ///< Supplier to center.
  std::vector<Lane> outbound;  ///< Center to customer.
  std::size_t min_open = 0;    ///< Centers that are forced open count toward both limits.
  std::optional<std::size_t> max_open;
  double budget = unlimited;  ///< On the sum of fixed costs.
};

/// Everything wrong with a network. Limits that no plan can meet are not faults: they make it infeasible.
std::vector<Fault> faults_of(const Network& network);

}  // namespace depotwise
