// Scenarios in the request's form. Each is written as text in turn, because a tree of them all would be huge.
#include <algorithm>

#include "depotwise/api/json/encode/encode.hpp"

namespace depotwise::api {
namespace {

/// The items of one kind whose value differs from the network's in some scenario.
struct Changed {
  QuantityKind kind;
  std::vector<std::size_t> items;
};

class ScenarioEncoder {
 public:
  explicit ScenarioEncoder(const Request& request)
      : request_(request), chain_(request.chain), scenarios_(*request.scenarios) {
    const std::vector<double> base = base_values(chain_);
    for (std::size_t quantity = 0; quantity < base.size(); ++quantity) {
      const bool varies = std::ranges::binary_search(scenarios_.varying(), quantity);
      if (!varies && scenarios_.means()[quantity] == base[quantity]) continue;
      const Quantities::Place place = scenarios_.quantities().place(quantity);
      if (changed_.empty() || changed_.back().kind != place.kind) changed_.push_back({place.kind});
      changed_.back().items.push_back(place.item);
    }
  }

  /// Adds a kept scenario's values to `json`.
  void add_values(Json& json, std::size_t s) const {
    std::vector<double> all = scenarios_.values(s);
    // Put back in the request, they will be adjusted again.
    for (std::size_t quantity = 0; quantity < all.size(); ++quantity)
      all[quantity] = request_.adjustments.undone(quantity, all[quantity]);
    for (const Changed& changed : changed_) {
      const double* values = all.data() + scenarios_.quantities().index(changed.kind, 0);
      json[std::string(name_of(changed.kind))] = encode(changed, values);
    }
  }

 private:
  [[nodiscard]] Json encode(const Changed& changed, const double* values) const {
    const std::vector<std::size_t>& items = changed.items;
    for (const LaneKind kind : lane_kinds) {
      if (changed.kind == cost_kind(kind)) return costs(items, values, kind);
    }
    if (changed.kind != QuantityKind::demand)
      return amounts(items, values,
                     changed.kind == QuantityKind::center_capacity ? chain_.centers : chain_.suppliers);
    return request_.has_products() ? demands_by_product(items, values)
                                   : amounts(items, values, chain_.customers);
  }

  [[nodiscard]] Json demands_by_product(const std::vector<std::size_t>& items, const double* values) const {
    const std::size_t products = chain_.products.size();
    Json::object_t by_id;
    for (const std::size_t item : items) {
      const std::string& customer = chain_.customers[item / products].id;
      if (by_id.empty() || by_id.back().first != customer) by_id.emplace_back(customer, Json::object());
      by_id.back().second.get_ref<Json::object_t&>().emplace_back(chain_.products[item % products].id,
                                                                  values[item]);
    }
    return by_id;
  }

  /// An array if every node changes, and otherwise an object by id.
  template <class Node>
  static Json amounts(const std::vector<std::size_t>& items, const double* values,
                      const std::vector<Node>& nodes) {
    if (items.size() == nodes.size()) return Json::array_t(values, values + nodes.size());
    Json::object_t by_id;
    by_id.reserve(items.size());
    for (const std::size_t item : items) by_id.emplace_back(nodes[item].id, values[item]);
    return by_id;
  }

  /// The network's own form, unless a list of the lanes that change is shorter or `max_km` has thinned a
  /// list.
  [[nodiscard]] Json costs(const std::vector<std::size_t>& items, const double* values, LaneKind kind) const {
    const std::vector<Link>& lanes = chain_.lanes(kind);
    const bool listed = request_.lanes(kind).form == LaneForm::list;
    const bool from_suppliers = kind == LaneKind::inbound || kind == LaneKind::direct;
    const std::size_t rows = from_suppliers ? chain_.suppliers.size() : chain_.centers.size();
    const std::size_t columns = delivers(kind) ? chain_.customers.size() : chain_.centers.size();
    if (8 * items.size() < (listed ? lanes.size() : rows * columns) ||
        (listed && request_.lanes(kind).cutoff.removed > 0)) {
      return array_of(items, [&](std::size_t n) {
        Json json = encode_ends(chain_, kind, lanes[n]);
        json["cost"] = values[n];
        return json;
      });
    }
    if (listed) return Json::array_t(values, values + lanes.size());
    Json::array_t matrix(rows, Json::array_t(columns));
    for (std::size_t n = 0; n < lanes.size(); ++n) matrix[lanes[n].from][lanes[n].to] = values[n];
    return matrix;
  }

  const Request& request_;
  const SupplyChain& chain_;
  const Scenarios& scenarios_;
  std::vector<Changed> changed_;
};

}  // namespace

void encode_scenarios(const Request& request, const TextSink& sink) {
  const Scenarios& scenarios = *request.scenarios;
  const ScenarioEncoder encoder(request);
  const auto [least, most] = std::ranges::minmax(scenarios.probabilities());
  const bool uniform = least == most && scenarios.size() == scenarios.given_count();

  sink(R"({"scenarios":[)");
  for (std::size_t position = 0, s = 0; position < scenarios.given_count(); ++position) {
    const bool kept = s < scenarios.size() && scenarios.position(s) == position;
    Json json = Json::object();
    if (!request.scenario_ids.empty() && !request.scenario_ids[position].empty()) {
      json["id"] = request.scenario_ids[position];
    }
    if (!uniform) json["probability"] = kept ? scenarios.probabilities()[s] : 0.0;
    if (kept) encoder.add_values(json, s++);
    if (position > 0) sink(",");
    sink(dump(json));
  }
  sink(R"(],"ambiguity":)" + dump(encode_ambiguity(request.question.objective.ambiguity)) + "}");
}

}  // namespace depotwise::api
