#include <fmt/core.h>

#include <algorithm>

#include "depotwise/api/json/decode/places.hpp"
#include "depotwise/api/json/decode/sections.hpp"
#include "depotwise/api/meter.hpp"
#include "depotwise/api/places/stray.hpp"

namespace depotwise::api {
namespace {

constexpr Range above_zero{0, largest_amount, true};
constexpr Range any_coordinate{-1e9, 1e9};
constexpr std::size_t most_distance_bands = 100;
constexpr std::size_t bytes_of_node = 1024;
constexpr std::size_t bytes_of_product_at_node = 96;

bool has_nodes(const Field& tier) {
  if (tier.array() && tier.size() == 0) tier.fault("required", "Needs at least one entry.");
  return tier.is_array() && tier.size() > 0;
}

void read_existing(const Field& field, const Site& site, NodeDetails& details) {
  if (site.sizes.empty() || field.is_flag()) {
    details.existing = field.flag().value_or(false);
  } else if (const std::optional<std::string> id = field.id()) {
    const auto size = std::ranges::find(site.sizes, *id, &Size::id);
    if (size == site.sizes.end())
      return field.fault("unknown_id", fmt::format("The site has no size {}.", in_quotes(*id)));
    details.existing = true;
    details.existing_size = size - site.sizes.begin();
  }
}

/// Reads the three tiers of nodes.
class NodeReader {
 public:
  NodeReader(const Field& network, DecodeContext& context)
      : context_(context),
        request_(context.request),
        places_(network),
        prices_(read_by_product(network["price"], context)),
        shortage_costs_(read_by_product(network["shortage_cost"], context)),
        single_source_(network["single_source"].flag().value_or(false)) {}

  void read_supplier(const Field& field) {
    object_element(field, {"id", "name", "lat", "lon", "x", "y", "city", "postcode", "region", "country",
                           "fixed_cost", "capacity", "sizes", "product_capacity", "closing_cost", "status",
                           "existing", "product_cost", "processing_cost"});
    Site& supplier =
        request_.chain.suppliers.emplace_back(read_site(field, context_.layout.suppliers, supplier_details_));
    if (!field["fixed_cost"] && !field["sizes"] && supplier.status == SiteStatus::candidate)
      supplier.status = SiteStatus::open;
  }

  void read_center(const Field& field) {
    object_element(field, {"id", "name", "lat", "lon", "x", "y", "city", "postcode", "region", "country",
                           "fixed_cost", "capacity", "sizes", "product_capacity", "closing_cost", "status",
                           "existing", "handling_cost"});
    request_.chain.centers.push_back(read_site(field, context_.layout.centers, request_.site_details));
  }

  void read_customer(const Field& field) {
    object_element(field,
                   {"id", "name", "lat", "lon", "x", "y", "city", "postcode", "region", "country", "demand",
                    "demand_stddev", "price", "price_elasticity", "shortage_cost", "single_source"});
    auto customer = read_identity<DemandPoint>(field, context_.layout.customers,
                                               request_.customer_details.emplace_back());
    customer.single_source = field["single_source"].flag().value_or(single_source_);
    customer.demands = read_demands(field);
    request_.chain.customers.push_back(std::move(customer));
  }

  /// Call once every center is there, as suppliers are numbered after them.
  void finish() {
    request_.site_details.insert(request_.site_details.end(), supplier_details_.begin(),
                                 supplier_details_.end());
    if (const std::optional<Warning> warning = places_.warning()) request_.warnings.push_back(*warning);
    if (first_on_plane_ && any_on_globe_) {
      first_on_plane_->fault("conflict",
                             R"(Other nodes are on the globe. Give every node "x" and "y", or none.)");
    }
  }

 private:
  template <class Node>
  Node read_identity(const Field& field, IdIndex& tier, NodeDetails& details) {
    Node node;
    node.id = tier.add(field.required("id"));
    node.name = field["name"].text().value_or("");
    if (field["x"] || field["y"]) {
      details.point = {field.required("x").number(any_coordinate).value_or(0),
                       field.required("y").number(any_coordinate).value_or(0)};
      if (!first_on_plane_) first_on_plane_ = field["x"];
    }
    if (field["lat"] || field["lon"]) {
      node.location = {field.required("lat").number({-90, 90}).value_or(0),
                       field.required("lon").number({-180, 180}).value_or(0)};
    } else if (!details.point && (field["city"] || field["postcode"])) {
      if (const std::optional<PlaceReader::Found> found = places_.locate(field)) {
        node.location = found->location;
        details.town = found->town;
      }
    }
    any_on_globe_ = any_on_globe_ || node.location;
    return node;
  }

  Site read_site(const Field& field, IdIndex& tier, std::vector<NodeDetails>& all_details) {
    NodeDetails& details = all_details.emplace_back();
    auto site = read_identity<Site>(field, tier, details);
    if (site.name.empty() && !details.town.empty()) site.name = field["city"].id().value_or("");
    read_site_terms(field, &tier == &context_.layout.suppliers, site, context_);
    site.status = read_enum(field["status"], site.status);
    read_existing(field["existing"], site, details);
    return site;
  }

  /// Unlike any other member, it means something by null.
  [[nodiscard]] std::vector<std::optional<double>> read_shortage_costs(const Field& field) const {
    if (!field.is_object())
      return field || field.is_explicit_null() ? read_by_product(field, context_) : shortage_costs_;
    std::vector<std::optional<double>> costs = shortage_costs_;
    each_product(field, context_,
                 [&](std::size_t product, const Field& cost) { costs[product] = cost.number(any_amount); });
    return costs;
  }

  std::vector<Demand> read_demands(const Field& field) {
    const Field stated = field.required("demand");
    if (stated && !stated.is_object() && context_.layout.products.size() > 0)
      stated.wrong_type("an object by product");
    const auto quantities = read_by_product(stated, context_);
    const auto stddevs = read_by_product(field["demand_stddev"], context_);
    const auto prices = read_by_product(field["price"], context_);
    const auto elasticities = read_by_product(field["price_elasticity"], context_);
    const auto shortage_costs = read_shortage_costs(field["shortage_cost"]);

    std::vector<Demand> demands;
    for (std::size_t p = 0; p < quantities.size(); ++p) {
      const double price = prices[p].value_or(prices_[p].value_or(0));
      demands.push_back({std::max(0.0, quantities[p].value_or(0) - elasticities[p].value_or(0) * price),
                         price, shortage_costs[p]});
      context_.demand_stddevs.set(request_.chain.customers.size() * quantities.size() + p, stddevs[p]);
    }
    return demands;
  }

  DecodeContext& context_;
  Request& request_;
  PlaceReader places_;
  std::vector<std::optional<double>> prices_;
  std::vector<std::optional<double>> shortage_costs_;
  bool single_source_;
  std::vector<NodeDetails> supplier_details_;
  std::optional<Field> first_on_plane_;
  bool any_on_globe_ = false;
};

void read_products(const Field& field, DecodeContext& context) {
  if (!field.array() || field.size() == 0) return;
  std::vector<Product>& products = context.request.chain.products;
  products.clear();
  for (const Field product : field.items()) {
    object_element(product, {"id", "name", "weight", "volume"});
    products.push_back({context.layout.products.add(product.required("id")),
                        product["name"].text().value_or(""), product["weight"].number(above_zero).value_or(1),
                        product["volume"].number(above_zero).value_or(1)});
  }
}

void read_rules(const Field& network, Request& request) {
  SupplyChain& chain = request.chain;
  chain.min_open = network["min_open"].whole().value_or(0);
  chain.max_open = network["max_open"].whole();
  chain.budget = network["budget"].number(any_size).value_or(unlimited);
  request.co2_price = network["co2_price"].number(any_amount).value_or(0);

  const Field service = network["service"];
  if (service.array() && service.within_limit(service.size(), most_service_rules, "service rules")) {
    for (const Field rule : service.items()) {
      if (!object_element(rule, {"within_km", "share"})) continue;
      chain.service.push_back({rule.required("within_km").number(any_amount).value_or(0),
                               rule.required("share").number(any_share).value_or(0)});
    }
  }
  const Field bands = network["distance_bands"];
  if (bands.array() && bands.within_limit(bands.size(), most_distance_bands, "bands"))
    request.distance_bands = read_ascending(bands, any_amount);
}

/// A plan's `sizes` and `sources` name suppliers and centers alike.
void check_shared_ids(const Field& network, const DecodeContext& context) {
  const std::vector<Site>& suppliers = context.request.chain.suppliers;
  const bool any_sized = std::ranges::any_of(suppliers, [](const Site& site) { return !site.sizes.empty(); });
  if (!any_sized && !network["direct"]) return;
  for (std::size_t n = 0; const Field supplier : network["suppliers"].items()) {
    if (const std::string& id = suppliers[n++].id; context.layout.centers.position(id)) {
      supplier["id"].fault("duplicate_id",
                           fmt::format("A center has the id {} too. With {}, the two need different ids.",
                                       in_quotes(id), any_sized ? "sizes for a supplier" : "direct lanes"));
    }
  }
}

void warn_of_strays(Request& request) {
  std::vector<places::PlacedNode> placed;
  const auto add = [&](std::string_view tier, const auto& nodes) {
    for (const auto& node : nodes) {
      if (node.location) placed.push_back({tier, node.id, node.name, *node.location});
    }
  };
  add("supplier", request.chain.suppliers);
  add("center", request.chain.centers);
  add("customer", request.chain.customers);
  for (Warning& warning : places::stray_location_warnings(placed))
    request.warnings.push_back(std::move(warning));
}

bool fits_limits(const Field& network) {
  const std::size_t nodes =
      network["suppliers"].size() + network["centers"].size() + network["customers"].size();
  const Limits& limits = network.limits();
  return network.within_limit(nodes, limits.nodes, "nodes") &&
         network["products"].within_limit(network["products"].size(), limits.nodes, "products") &&
         network["products"].within_limit(nodes * network["products"].size(), limits.lanes,
                                          "pairs of a node and a product");
}

}  // namespace

void read_network(const Field& field, DecodeContext& context) {
  if (!field.object({"price",     "shortage_cost", "single_source", "min_open",       "max_open",
                     "budget",    "service",       "co2_price",     "distance_bands", "country",
                     "places",    "products",      "suppliers",     "centers",        "greenfield",
                     "customers", "inbound",       "transfer",      "outbound",       "direct"})) {
    return;
  }
  read_rules(field, context.request);
  const Field suppliers = field["suppliers"];
  const Field centers = field["greenfield"] ? field["centers"] : field.required("centers");
  const Field customers = field.required("customers");
  if (!fits_limits(field)) return;
  charge((suppliers.size() + centers.size() + customers.size()) *
         (bytes_of_node + field["products"].size() * bytes_of_product_at_node));
  read_products(field["products"], context);

  NodeReader nodes(field, context);
  if (suppliers.array()) {
    for (const Field supplier : suppliers.items()) nodes.read_supplier(supplier);
  }
  if (field["greenfield"] ? centers.array() : has_nodes(centers)) {
    for (const Field center : centers.items()) nodes.read_center(center);
  }
  if (has_nodes(customers)) {
    for (const Field customer : customers.items()) nodes.read_customer(customer);
  }
  if (context.reader.fault_count() == 0) warn_of_strays(context.request);
  context.layout.stated_centers = context.layout.centers.size();
  read_greenfield(field["greenfield"], context);
  nodes.finish();

  const SupplyChain& chain = context.request.chain;
  context.layout.tiers_read =
      (!suppliers || suppliers.is_array()) && !chain.centers.empty() && !chain.customers.empty();
  if (context.layout.tiers_read) check_shared_ids(field, context);
  read_lanes(field, context);
}

}  // namespace depotwise::api
