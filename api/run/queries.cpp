// What can be asked of a request short of solving it: its scenarios, a plan's flows and its extensive form.
#include "depotwise/api/queries.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "depotwise/api/json/decode/saved.hpp"
#include "depotwise/api/json/document.hpp"
#include "depotwise/api/json/encode/encode.hpp"
#include "depotwise/api/run.hpp"
#include "depotwise/core/exact/mps.hpp"
#include "depotwise/core/solver/planner.hpp"

namespace depotwise::api {
namespace {

/// The kept scenario that stands at a position of the request.
std::size_t kept_scenario(const Scenarios& scenarios, std::size_t position) {
  for (std::size_t s = 0; s < scenarios.size(); ++s) {
    if (scenarios.position(s) == position) return s;
  }
  throw InputError("", "unknown_scenario",
                   position < scenarios.given_count()
                       ? fmt::format("Scenario {} has probability 0, so it was not solved.", position)
                       : fmt::format("There is no scenario {}: they are numbered from 0 to {}.", position,
                                     scenarios.given_count() - 1));
}

/// The position of the node or product that a query names, if it names one.
template <class Item>
std::optional<std::size_t> position_named(const std::optional<std::string>& id,
                                          const std::vector<Item>& items, std::string_view noun) {
  if (!id) return std::nullopt;
  const auto found = std::ranges::find(items, *id, &Item::id);
  if (found == items.end() || id->empty())
    throw InputError("", "unknown_id", fmt::format("There is no {} {}.", noun, in_quotes(*id)));
  return found - items.begin();
}

class FlowFilter {
 public:
  FlowFilter(const SupplyChain& chain, const FlowsQuery& query)
      : chain_(chain),
        customer_(position_named(query.customer, chain.customers, "customer")),
        center_(position_named(query.center, chain.centers, "center")),
        product_(position_named(query.product, chain.products, "product")) {}

  void apply(Operations& flows) const {
    std::erase_if(flows.shipments, [this](const Shipment& shipment) { return !keeps(shipment); });
    std::erase_if(flows.shortages, [this](const Shortage& shortage) {
      return center_ || !allows(customer_, shortage.customer) || !allows(product_, shortage.product);
    });
  }

 private:
  static bool allows(std::optional<std::size_t> wanted, std::size_t found) {
    return !wanted || wanted == found;
  }

  [[nodiscard]] bool keeps(const Shipment& shipment) const {
    const Link& lane = chain_.lanes(shipment.kind)[shipment.lane];
    const bool from_center = allows(center_, chain_.origin(shipment.kind, lane));
    return allows(product_, shipment.product) &&
           (delivers(shipment.kind) ? from_center && allows(customer_, lane.to)
                                    : !customer_ && (from_center || allows(center_, lane.to)));
  }

  const SupplyChain& chain_;
  std::optional<std::size_t> customer_;
  std::optional<std::size_t> center_;
  std::optional<std::size_t> product_;
};

}  // namespace

void write_scenarios(std::string_view request, const TextSink& sink, const Limits& limits) {
  encode_scenarios(load_request(request, limits), sink);
}

std::string flows_json(std::string_view request, std::string_view result, const FlowsQuery& query,
                       const Limits& limits) {
  const Request loaded = load_request(request, limits);
  const FlowFilter filter(loaded.chain, query);
  const Json answer = Json::parse(result);
  const std::optional<Plan> plan = saved_plan(
      query.recommended && answer.contains("recommended") ? answer["recommended"] : answer, loaded);
  if (!plan) throw InputError("", "no_plan", "The result has no plan, and so no flows.");
  const Scenarios& scenarios = *loaded.scenarios;
  const std::optional<std::size_t> kept =
      query.scenario ? std::optional(kept_scenario(scenarios, *query.scenario)) : std::nullopt;
  std::optional<Operations> flows = Planner(loaded.chain, scenarios).operations(*plan, kept);
  if (!flows) throw InputError("", "no_plan", "The result's plan cannot serve this scenario.");
  filter.apply(*flows);

  Json json{{"scenario", or_null(query.scenario)},
            {"id", kept ? or_null(scenarios.id(*kept)) : Json()},
            {"profit", flows->profit}};
  json.update(encode_flows(loaded, *flows));
  return dump(json);
}

void export_mps(std::ostream& out, std::string_view request, const Limits& limits,
                std::string_view overrides) {
  const Request loaded = load_request(request, limits, overrides);
  write_mps(out, loaded.chain, *loaded.scenarios, loaded.question.objective, loaded.question.given);
}

}  // namespace depotwise::api
