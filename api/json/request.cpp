#include "depotwise/api/json/request.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <iterator>

#include "depotwise/api/json/decode/sections.hpp"
#include "depotwise/api/meter.hpp"
#include "depotwise/core/recourse/shares.hpp"
#include "depotwise/core/runtime/parallel.hpp"

namespace depotwise::api {
namespace {

void append(std::vector<Fault>& faults, std::vector<Fault> more) {
  std::ranges::move(more, std::back_inserter(faults));
}

/// The bytes of the table in which given scenarios are first laid out, dropped ones and constants included.
std::size_t table_bytes(const std::optional<ScenarioSurvey>& survey) {
  return survey ? survey->weights.size() * survey->columns.size() * sizeof(double) : 0;
}

/// The faults of a request that is well formed but too large.
std::vector<Fault> oversize_faults(const Request& request, std::size_t given_bytes, const Limits& limits) {
  const std::vector<Search> searches = searches_of(request.question);
  if (searches.size() > limits.searches) {
    return {{"/analysis", "limit_exceeded",
             fmt::format("{} searches are past the limit of {}.", searches.size(), limits.searches)}};
  }
  for (const Search& search : searches) {
    std::vector<Fault> faults = size_faults(request.size, search.objective.ambiguity);
    if (faults.empty()) continue;
    if (search.study != Study::search)
      faults.front().pointer = fmt::format("/analysis/{}", name_of(search.study));
    return faults;
  }
  const std::size_t bytes = std::max(memory_needed(request, 1), given_bytes);
  if (bytes <= limits.memory_bytes) return {};
  const auto mebibytes = [](std::size_t count) { return readable(static_cast<double>(count >> 20)); };
  return {{request.size.scenarios > 1 ? "/uncertainty" : "/network", "limit_exceeded",
           fmt::format("The job would need about {} MiB, which is past the memory limit of {} MiB. Use fewer "
                       "scenarios, fewer lanes or fewer quantities that vary.",
                       mebibytes(bytes), mebibytes(limits.memory_bytes))}};
}

/// Reads the network and makes its adjustments. Returns the faults that only core can find.
std::vector<Fault> read_chain(const Field& root, DecodeContext& context) {
  Request& request = context.request;
  SupplyChain& chain = request.chain;
  const std::size_t faults_before = context.reader.fault_count();
  read_network(root.required("network"), context);
  const bool is_sound = context.layout.tiers_read && context.reader.fault_count() == faults_before;
  read_what_if(root["what_if"], context);
  // Each quantity has a stated value, and may have adjustments, a spread and a summary of the scenarios.
  const std::size_t numbers = 1 + (root["what_if"] || request.co2_price > 0 ? 2 : 0) +
                              (root["uncertainty"]["scenarios"] || root["analysis"] ? 6 : 1);
  charge(Quantities(chain).size() * numbers * sizeof(double));
  context.stated_values = base_values(chain);
  request.adjustments = Adjustments(request);
  request.adjustments.apply_to(chain);

  request.size.suppliers = chain.suppliers.size();
  request.size.centers = chain.centers.size();
  request.size.customers = chain.customers.size();
  request.size.products = chain.products.size();
  for (const LaneKind kind : lane_kinds) request.size.lanes += chain.lanes(kind).size();
  if (!is_sound ||
      !root["network"]["products"].within_limit(request.size.lanes * chain.products.size(),
                                                root.limits().lanes, "pairs of a lane and a product")) {
    return {};
  }
  std::vector<Fault> faults = faults_of(chain);
  if (faults.empty()) {
    request.decisions.emplace(chain);
    request.size = size_of(chain, 0, 0);
  }
  return faults;
}

void read_job_labels(const Field& field, Request& request) {
  constexpr std::size_t most_labels = 32;
  if (field && !field.is_object()) return field.wrong_type("an object of texts");
  if (!field.within_limit(field.size(), most_labels, "labels")) return;
  for (const Field label : field.items()) {
    if (std::optional<std::string> value = label.text()) request.job_labels.emplace(label.key(), *value);
  }
}

void read_given_plan(const Field& field, DecodeContext& context) {
  if (!field.object({"open", "open_suppliers", "sizes", "sources"})) return;
  if (!field["open_suppliers"] && !field["sizes"] && !field["sources"] && !field.required("open")) return;
  context.request.question.given = read_plan(field, context);
}

std::vector<Fault> decode_document(Reader& reader, Decoding decoding, Request& request,
                                   std::string_view overrides) {
  const Field root = reader.root();
  if (!object_element(root,
                      {"name", "labels", "currency", "unit", "period", "network", "uncertainty", "caution",
                       "ambiguity", "risk", "plan", "what_if", "edited_demand", "solver", "analysis"})) {
    return reader.faults();
  }
  Reader override_reader(overrides.empty() ? "{}" : overrides, root.limits());
  const Field overriding = override_reader.root();
  DecodeContext context{request, reader, decoding};
  Brief& question = request.question;
  request.name = root["name"].text().value_or("");
  read_job_labels(root["labels"], request);
  request.labels = {root["currency"].text().value_or(""), root["unit"].text().value_or(""),
                    read_choice<Period>(root["period"])};
  const std::vector<Fault> chain_faults = read_chain(root, context);
  const std::optional<ScenarioSurvey> survey = read_uncertainty(root["uncertainty"], context);
  if (survey) warn_of_demands(root["edited_demand"], *survey, context);
  question.caution = read_choice<Caution>(root["caution"]);
  if (overriding["caution"]) question.caution = read_choice<Caution>(overriding["caution"]);
  question.objective = read_objective(root, question.caution, context);
  read_given_plan(root["plan"], context);
  read_solver(root["solver"], context);
  read_solver(overriding["solver"], context);
  const std::optional<ScenarioSurvey> test_survey = read_analysis(root["analysis"], context);
  if (overriding["alternatives"] && !root["analysis"]["alternatives"])
    read_alternatives(overriding["alternatives"], context);

  std::vector<Fault> faults = reader.faults();
  append(faults, override_reader.faults());
  if (faults.empty()) faults = chain_faults;
  if (!faults.empty()) return faults;
  if (request.size.scenarios > 1 && !question.caution && !root["risk"] && !root["plan"])
    request.recommendation = recommendation_for(root, context);

  faults = oversize_faults(request, table_bytes(survey) + table_bytes(test_survey), root.limits());
  append(faults, faults_of(question.objective));
  if (!faults.empty() || decoding == Decoding::check) return faults;

  if (survey) request.scenarios = tabulate_scenarios(root["uncertainty"]["scenarios"], *survey, context);
  if (test_survey) {
    question.studies->out_of_sample->given =
        tabulate_scenarios(root["analysis"]["out_of_sample"]["scenarios"], *test_survey, context);
  }
  return {};
}

}  // namespace

std::vector<Fault> decode_request(std::string_view bytes, const Limits& limits, Decoding decoding,
                                  Request& request, std::string_view overrides) {
  try {
    Reader reader(bytes, limits);
    return decode_document(reader, decoding, request, overrides);
  } catch (const InputError& error) {
    return error.faults();
  }
}

Request load_request(std::string_view bytes, const Limits& limits, std::string_view overrides) {
  Request request;
  throw_if_any(decode_request(bytes, limits, Decoding::full, request, overrides));
  make_scenarios(request);
  return request;
}

const Scenarios& make_scenarios(Request& request) {
  if (request.scenarios) return *request.scenarios;
  if (!request.generation) return request.scenarios.emplace(request.chain);
  GeneratedScenarios generated = generate_scenarios(request.chain, request.generation->generator,
                                                    request.generation->demand_correlation);
  std::ranges::move(generated.warnings, std::back_inserter(request.warnings));
  return request.scenarios.emplace(std::move(generated.scenarios));
}

std::size_t memory_needed(const Request& request, std::size_t threads) {
  const auto estimate = [&](const SupplyChainSize& size, const Ambiguity& ambiguity) {
    return estimate_planner_memory(size, ambiguity, threads, available_ranks());
  };
  // One solver lives through the run. A second one at a time serves another seed or another sample.
  std::size_t first = 0;
  std::size_t second = 0;
  for (const Search& search : searches_of(request.question)) {
    std::size_t& bytes = search.seed_offset == 0 && search.sample == Sample() ? first : second;
    bytes = std::max(bytes, estimate(request.size, search.objective.ambiguity));
  }
  const std::optional<Studies>& studies = request.question.studies;
  if (studies && studies->out_of_sample && studies->out_of_sample->source == TestSource::fresh) {
    SupplyChainSize test = request.size;
    test.scenarios = studies->out_of_sample->fresh.count;
    second = std::max(second, estimate(test, {.type = AmbiguityType::nominal}));
  }
  // A number of a given scenario is also text, and a node or two of the parsed document.
  const std::size_t given = request.generation ? 0 : 32 * request.size.scenarios * request.size.varying;
  return given + first +
         ((studies && studies->closures) || request.question.site_counts ? std::max(first, second) : second);
}

std::size_t threads_that_fit(const Request& request, const Limits& limits) {
  std::size_t threads =
      request.question.options.threads.value_or(std::min(available_threads(), limits.threads));
  while (threads > 1 && memory_needed(request, threads) > limits.memory_bytes) threads = (threads + 1) / 2;
  return threads;
}

}  // namespace depotwise::api
