#include <fmt/core.h>

#include <algorithm>

#include "depotwise/api/json/decode/sections.hpp"

namespace depotwise::api {
namespace {

Spread read_spread(const Field& stddev, const Field& cv) {
  if (stddev && cv) {
    cv.fault("conflict",
             fmt::format("Give {} or {}, not both.", in_quotes(stddev.key()), in_quotes(cv.key())));
  }
  return {stddev.number(any_amount), cv.number({0, 1000})};
}

/// One for each quantity: its own, or else the default of its kind.
std::vector<double> stddevs_of(const Generation& generation, const Draft& draft) {
  const Network& network = draft.request.network;
  const Quantities quantities(network);
  std::vector<double> stddevs(quantities.size());
  const auto fill = [&](QuantityKind kind, const auto& items, auto mean, const OwnStddevs& own,
                        const Spread& spread) {
    for (std::size_t item = 0; item < items.size(); ++item) {
      const double fallback = spread.cv ? *spread.cv * items[item].*mean : spread.stddev.value_or(0);
      stddevs[quantities.index(kind, item)] = own.of(item).value_or(fallback);
    }
  };
  fill(QuantityKind::inbound_cost, network.inbound, &Lane::cost, draft.inbound_stddevs, generation.cost);
  fill(QuantityKind::outbound_cost, network.outbound, &Lane::cost, draft.outbound_stddevs, generation.cost);
  fill(QuantityKind::demand, network.customers, &Customer::demand, draft.demand_stddevs, generation.demand);
  return stddevs;
}

void read_generation(const Field& field, Draft& draft) {
  field.object({"count", "seed", "distribution", "cost_stddev", "cost_cv", "demand_stddev", "demand_cv"});
  Request& request = draft.request;
  Generation& generation = request.generation.emplace();
  Generator& generator = generation.generator;
  generator.count = field["count"].whole(1).value_or(generator.count);
  generator.seed = field["seed"].whole().value_or(generator.seed);
  generator.distribution = read_enum(field["distribution"], generator.distribution);
  generation.cost = read_spread(field["cost_stddev"], field["cost_cv"]);
  generation.demand = read_spread(field["demand_stddev"], field["demand_cv"]);
  generator.stddev = stddevs_of(generation, draft);
  field["count"].within_limit(generator.count, field.limits().scenarios, "scenarios");

  request.size.scenarios = generator.count;
  request.size.varying = std::ranges::count_if(generator.stddev, [](double stddev) { return stddev > 0; });
  if (request.size.varying == 0 && draft.reader.fault_count() == 0) {
    request.warnings.push_back(
        {"nothing_varies",
         "Every standard deviation is 0 or missing, so the generated scenarios are all the "
         "same. Give demand_cv, cost_cv or a stddev."});
  }
}

}  // namespace

std::optional<ScenarioSurvey> read_uncertainty(const Field& field, Draft& draft) {
  Request& request = draft.request;
  field.object({"generate", "scenarios"});
  if (field["generate"] && field["scenarios"]) {
    field.fault("conflict", R"(Give "generate" or "scenarios", not both.)");
  }
  const bool any_stddev =
      draft.inbound_stddevs.any() || draft.outbound_stddevs.any() || draft.demand_stddevs.any();
  request.size.scenarios = 1;
  if (field["generate"] || (any_stddev && !field["scenarios"])) read_generation(field["generate"], draft);
  if (!field["scenarios"]) return std::nullopt;

  if (any_stddev) {
    request.warnings.push_back(
        {"unused_stddev", "The network's standard deviations are not used, because scenarios are given."});
  }
  ScenarioSurvey survey = survey_scenarios(field["scenarios"], draft);
  request.size.scenarios = survey.kept;
  request.size.varying = survey.varying;
  request.scenario_ids = survey.ids;
  return survey;
}

}  // namespace depotwise::api
