#include "depotwise/api/json/encode/encode.hpp"

namespace depotwise::api {
namespace {

/// One entry for each scenario of the request, with `dropped` for those of probability 0.
Json in_request_order(const Scenarios& scenarios, std::span<const double> values, const Json& dropped) {
  Json::array_t entries(scenarios.given_count(), dropped);
  for (std::size_t s = 0; s < scenarios.size(); ++s) entries[scenarios.position(s)] = values[s];
  return entries;
}

template <class From, class To>
Json encode_shipments(const std::vector<Lane>& lanes, const std::vector<double>& quantities,
                      const std::vector<From>& origins, const std::vector<To>& destinations) {
  Json shipments = Json::array();
  for (std::size_t n = 0; n < quantities.size(); ++n) {
    if (quantities[n] <= 0) continue;
    shipments.push_back({{"from", origins[lanes[n].from].id},
                         {"to", destinations[lanes[n].to].id},
                         {"quantity", quantities[n]}});
  }
  return shipments;
}

Json encode_center(const Network& network, const CenterReport& report) {
  const Center& center = network.centers[report.center];
  return {{"id", center.id},
          {"name", or_null(center.name)},
          {"fixed_cost", center.fixed_cost},
          {"capacity", center.capacity == unlimited ? Json() : Json(center.capacity)},
          {"throughput", report.throughput},
          {"peak_throughput", report.peak_throughput},
          {"utilisation", or_null(report.utilisation)},
          {"capacity_value", report.capacity_value}};
}

Json encode_costs(const CostBreakdown& costs) {
  return {{"revenue", costs.revenue},       {"fixed", costs.fixed},      {"product", costs.product},
          {"processing", costs.processing}, {"inbound", costs.inbound},  {"handling", costs.handling},
          {"outbound", costs.outbound},     {"shortage", costs.shortage}};
}

Json encode_stress(const Scenarios& scenarios, const StressScenario& stress) {
  return {{"scenario", scenarios.position(stress.scenario)},
          {"id", or_null(scenarios.id(stress.scenario))},
          {"probability", stress.probability},
          {"reference_probability", stress.reference_probability},
          {"profit", stress.profit}};
}

/// Every member that describes the plan, each null if there is none.
Json encode_report(const Request& request, const std::optional<PlanReport>& best) {
  const Network& network = request.network;
  const Scenarios& scenarios = *request.scenarios;
  Json json;
  const auto put = [&](const char* name, const auto& encode) { json[name] = best ? Json(encode()) : Json(); };
  put("open", [&] { return open_ids(network, best->plan); });
  put("beta", [&] { return std::vector<int>(best->plan.begin(), best->plan.end()); });
  put("objective", [&] { return best->objective; });
  put("worst_case_profit", [&] { return best->worst_case_profit; });
  put("expected_profit", [&] { return best->expected_profit; });
  put("mean_scenario_profit", [&] { return best->mean_scenario_profit; });
  put("fixed_cost", [&] { return best->fixed_cost; });
  put("risk_value", [&] { return best->risk_value; });
  put("centers",
      [&] { return array_of(best->centers, [&](const auto& c) { return encode_center(network, c); }); });
  put("costs", [&] { return encode_costs(best->costs); });
  put("fill_rate", [&] {
    const FillRate& rate = best->fill_rate;
    return Json{{"expected", rate.expected}, {"worst_case", rate.worst_case}, {"lowest", rate.lowest}};
  });
  put("stress_scenarios", [&] {
    return array_of(best->stress_scenarios, [&](const auto& s) { return encode_stress(scenarios, s); });
  });
  put("flows", [&] { return encode_flows(network, best->flows); });
  put("worst_case_distribution",
      [&] { return in_request_order(scenarios, best->worst_case_distribution, 0); });
  put("reference_distribution", [&] { return in_request_order(scenarios, scenarios.probabilities(), 0); });
  put("scenario_profit", [&] { return in_request_order(scenarios, best->scenario_profit, nullptr); });
  put("scenario_ids", [&] {
    const std::vector<std::string>& ids = request.scenario_ids;
    return ids.empty() ? Json() : array_of(ids, [](const std::string& id) { return or_null(id); });
  });
  return json;
}

Json encode_proof(const Proof& proof) {
  return {{"method", name_of(proof.method)},
          {"complete", proof.complete},
          {"search_objective", or_null(proof.search_objective)},
          {"improved", proof.improved},
          {"outcome", proof.improved ? "improved" : (proof.complete ? "confirmed" : "bounded")},
          {"nodes", proof.nodes},
          {"cuts", proof.cuts},
          {"seconds", proof.seconds}};
}

Json encode_infeasibility(const Request& request, const Infeasibility& why) {
  const Scenarios& scenarios = *request.scenarios;
  return {
      {"code", why.code},
      {"message", why.message},
      {"remedy", why.remedy},
      {"scenario", why.scenario ? Json(scenarios.position(*why.scenario)) : Json()},
      {"scenario_id", why.scenario ? or_null(scenarios.id(*why.scenario)) : Json()},
      {"shortfall", or_null(why.shortfall)},
      {"customers", array_of(why.customers, [&](std::size_t k) { return request.network.customers[k].id; })},
      {"binding", encode_faults(why.binding)}};
}

Json encode_stats(const Stats& stats) {
  return {{"seconds", stats.seconds},
          {"generations", stats.generations},
          {"plans_evaluated", stats.plans_evaluated},
          {"lp_solves", stats.lp_solves},
          {"scenarios", stats.scenarios},
          {"degrees_of_freedom", or_null(stats.degrees_of_freedom)}};
}

Json encode_seed(const Network& network, const SeedOutcome& outcome) {
  return {{"seed", outcome.seed},
          {"status", name_of(outcome.status)},
          {"objective", or_null(outcome.objective)},
          {"open", encode_open(network, outcome.plan)},
          {"seconds", outcome.seconds}};
}

}  // namespace

Json encode_flows(const Network& network, const Flows& flows) {
  Json unmet = Json::array();
  for (std::size_t k = 0; k < flows.unmet.size(); ++k) {
    if (flows.unmet[k] > 0)
      unmet.push_back({{"customer", network.customers[k].id}, {"quantity", flows.unmet[k]}});
  }
  return {{"x", encode_shipments(network.inbound, flows.inbound, network.suppliers, network.centers)},
          {"y", encode_shipments(network.outbound, flows.outbound, network.centers, network.customers)},
          {"unmet", std::move(unmet)}};
}

Json encode_result(const Request& request, const Answer& answer) {
  const Result& result = answer.result;
  std::vector<Warning> warnings = request.warnings;
  warnings.insert(warnings.end(), result.warnings.begin(), result.warnings.end());

  Json json{{"name", or_null(request.name)},
            {"status", name_of(result.status)},
            {"stop_reason", name_of(result.stop_reason)},
            {"warnings", encode_warnings(warnings)},
            {"lower_bound", or_null(result.lower_bound)},
            {"gap", or_null(result.gap)}};
  if (result.infeasibility) json["infeasibility"] = encode_infeasibility(request, *result.infeasibility);
  json.update(encode_report(request, result.best));
  json["proof"] = result.proof ? encode_proof(*result.proof) : Json();
  if (!answer.seeds.empty()) {
    json["seeds"] =
        array_of(answer.seeds, [&](const auto& seed) { return encode_seed(request.network, seed); });
  }
  if (answer.findings) json["analysis"] = encode_findings(request, *answer.findings, result);
  json["settings"] = encode_settings(request, result.settings);
  json["stats"] = encode_stats(result.stats);
  json["history"] = array_of(result.history, [](const Improvement& step) {
    return Json{{"seconds", step.seconds}, {"generation", step.generation}, {"objective", step.objective}};
  });
  return json;
}

Json encode_progress(const Network& network, const Progress& progress, const Step& step) {
  const Json counted{{"name", name_of(step.study)}, {"done", step.done}, {"total", step.total}};
  return {{"phase", step.study == Study::search ? name_of(progress.phase) : "studying"},
          {"seconds", progress.seconds},
          {"generation", progress.generation},
          {"plans_evaluated", progress.plans_evaluated},
          {"objective", or_null(progress.objective)},
          {"open", encode_open(network, progress.plan)},
          {"lower_bound", or_null(progress.lower_bound)},
          {"gap", or_null(progress.gap)},
          {"step", step.total > 1 ? counted : Json()}};
}

}  // namespace depotwise::api
