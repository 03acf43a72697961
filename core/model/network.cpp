#include "depotwise/core/model/network.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <string_view>
#include <unordered_set>

#include "depotwise/core/model/range_check.hpp"

namespace depotwise {
namespace {

template <class Node, class CheckFields>
void check_tier(std::vector<Fault>& faults, const std::vector<Node>& nodes, const std::string& tier,
                CheckFields check_fields) {
  std::unordered_set<std::string_view> ids;
  for (std::size_t n = 0; n < nodes.size(); ++n) {
    const std::string place = "/network/" + tier + "/" + std::to_string(n) + "/";
    if (!ids.insert(nodes[n].id).second) {
      faults.push_back({place + "id", "duplicate_id", "the id \"" + nodes[n].id + "\" is used twice"});
    }
    check_fields(nodes[n], [&](double value, const char* field, double most = largest_amount) {
      check_range(faults, value, 0, most, place + field);
    });
  }
}

void check_lanes(std::vector<Fault>& faults, const std::vector<Lane>& lanes, std::size_t origins,
                 std::size_t destinations, const std::string& tier) {
  std::vector<bool> seen(origins * destinations);
  for (std::size_t n = 0; n < lanes.size(); ++n) {
    const Lane& lane = lanes[n];
    const auto place = [&] { return "/network/" + tier + "/lanes/" + std::to_string(n); };
    if (lane.from >= origins || lane.to >= destinations) {
      faults.push_back({place(), "unknown_id", "the lane joins a node that does not exist"});
      continue;
    }
    if (seen[lane.from * destinations + lane.to]) {
      faults.push_back({place(), "duplicate_lane", "the lane is listed twice"});
    }
    seen[lane.from * destinations + lane.to] = true;
    if (lane.cost >= 0 && lane.cost <= largest_amount && lane.capacity >= 0) continue;
    check_range(faults, lane.cost, 0, largest_amount, place() + "/cost");
    check_range(faults, lane.capacity, 0, unlimited, place() + "/capacity");
  }
}

}  // namespace

double distance_km(Location a, Location b) {
  constexpr double earth_radius_km = 6371.0088;
  constexpr double radians = std::numbers::pi / 180;
  const auto haversine = [](double degrees) { return std::pow(std::sin(degrees * radians / 2), 2); };
  const double h = haversine(b.lat - a.lat) +
                   std::cos(a.lat * radians) * std::cos(b.lat * radians) * haversine(b.lon - a.lon);
  return 2 * earth_radius_km * std::asin(std::sqrt(std::clamp(h, 0.0, 1.0)));
}

std::vector<Fault> faults_of(const Network& network) {
  std::vector<Fault> faults;
  if (network.centers.empty()) faults.push_back({"/network/centers", "empty", "needs at least one center"});
  if (network.customers.empty())
    faults.push_back({"/network/customers", "empty", "needs at least one customer"});
  check_tier(faults, network.suppliers, "suppliers", [](const Supplier& supplier, auto check) {
    check(supplier.capacity, "capacity", unlimited);
    check(supplier.product_cost, "product_cost");
    check(supplier.processing_cost, "processing_cost");
  });
  check_tier(faults, network.centers, "centers", [](const Center& center, auto check) {
    check(center.fixed_cost, "fixed_cost");
    check(center.capacity, "capacity", unlimited);
    check(center.handling_cost, "handling_cost");
  });
  check_tier(faults, network.customers, "customers", [](const Customer& customer, auto check) {
    check(customer.demand, "demand");
    check(customer.price, "price");
    check(customer.shortage_cost.value_or(0), "shortage_cost");
  });
  check_lanes(faults, network.inbound, network.suppliers.size(), network.centers.size(), "inbound");
  check_lanes(faults, network.outbound, network.centers.size(), network.customers.size(), "outbound");
  check_range(faults, network.budget, 0, unlimited, "/network/budget");
  return faults;
}

}  // namespace depotwise
