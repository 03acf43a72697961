#include "depotwise/api/run.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "depotwise/api/json/encode/encode.hpp"
#include "depotwise/core/exact/mps.hpp"
#include "depotwise/core/solver/solver.hpp"

namespace depotwise::api {
namespace {

/// A request with its scenarios made.
Request load(std::string_view bytes, const Limits& limits, std::string_view solver_overrides = {}) {
  Request request;
  throw_if_any(decode_request(bytes, limits, Decoding::full, request, solver_overrides));
  make_scenarios(request);
  return request;
}

/// Ids that the network lacks are passed over.
Plan plan_of(const Network& network, OpenIds open) {
  std::ranges::sort(open);
  Plan plan;
  for (const Center& center : network.centers) plan.push_back(std::ranges::binary_search(open, center.id));
  return plan;
}

Request load_to_run(std::string_view bytes, const RunOptions& run) {
  Request request = load(bytes, run.limits, run.solver_overrides);
  SolverOptions& options = request.question.options;
  if (run.max_threads) {
    const std::size_t most = std::max<std::size_t>(*run.max_threads, 1);
    options.threads = std::min(options.threads.value_or(most), most);
  }
  options.threads = threads_that_fit(request, run.limits);
  if (run.max_seconds) {
    options.time_limit_seconds =
        std::clamp(*run.max_seconds, 0.0, options.time_limit_seconds.value_or(unlimited));
  }
  if (run.resume_from)
    options.initial_plans.insert(options.initial_plans.begin(), plan_of(request.network, *run.resume_from));
  return request;
}

/// Passes on a new plan, objective, phase or step at once, and anything else ten times a second.
class ProgressRelay {
 public:
  ProgressRelay(const Network& network, const RunOptions& run) : network_(network), run_(run) {}

  void operator()(const Progress& progress, const Step& step) {
    const bool phase_is_news = step.study == Study::search && progress.phase != last_.phase;
    const bool is_news = progress.plan != last_.plan || progress.objective != last_.objective ||
                         step.done != last_done_ || phase_is_news;
    if (!is_news && progress.seconds < last_.seconds + 0.1) return;
    last_ = progress;
    last_done_ = step.done;
    run_.on_progress({dump(encode_progress(network_, progress, step)),
                      progress.plan ? std::optional(open_ids(network_, *progress.plan)) : std::nullopt,
                      progress.objective});
  }

 private:
  const Network& network_;
  const RunOptions& run_;
  Progress last_;
  std::optional<std::size_t> last_done_;
};

AnalysisControl control_of(const Request& request, const RunOptions& run) {
  if (!run.on_progress) return {run.stop};
  return {run.stop, ProgressRelay(request.network, run)};
}

Outcome outcome_of(std::string json, const Network& network, const Result& result,
                   bool own_objective = true) {
  Outcome outcome{std::move(json), result.status, result.stop_reason};
  if (result.best && own_objective) {
    outcome.open = open_ids(network, result.best->plan);
    outcome.objective = result.best->objective;
  }
  return outcome;
}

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

}  // namespace

Outcome run(std::string_view request, const RunOptions& options) {
  return merge_parts(request, {}, options);
}

Outcome run_part(std::string_view request, std::size_t part, const RunOptions& options) {
  const Request loaded = load_to_run(request, options);
  const Result result =
      run_search(loaded.network, *loaded.scenarios, loaded.question, part, control_of(loaded, options));
  return outcome_of(encode_part(result), loaded.network, result,
                    searches_of(loaded.question)[part].study == Study::search);
}

Outcome merge_parts(std::string_view request, std::span<const std::string> outputs,
                    const RunOptions& options) {
  const Request loaded = load_to_run(request, options);
  std::vector<std::optional<Result>> known(outputs.size());
  std::ranges::transform(outputs, known.begin(), decode_part);
  const Answer found = answer(loaded.network, *loaded.scenarios, loaded.question, control_of(loaded, options),
                              std::move(known));
  return outcome_of(dump(encode_result(loaded, found)), loaded.network, found.result);
}

std::string scenarios_json(std::string_view request, const Limits& limits) {
  return encode_scenarios(load(request, limits));
}

std::string flows_json(std::string_view request, std::string_view result, std::optional<std::size_t> scenario,
                       const Limits& limits) {
  const std::optional<OpenIds> open = open_of_result(result);
  if (!open) throw InputError("", "no_plan", "The result has no plan, and so no flows.");
  const Request loaded = load(request, limits);
  const Scenarios& scenarios = *loaded.scenarios;
  const std::optional<std::size_t> kept =
      scenario ? std::optional(kept_scenario(scenarios, *scenario)) : std::nullopt;
  const std::optional<Flows> flows =
      Solver(loaded.network, scenarios).flows(plan_of(loaded.network, *open), kept);
  if (!flows) throw InputError("", "no_plan", "The result's plan cannot serve this scenario.");

  Json json{{"scenario", or_null(scenario)},
            {"id", kept ? or_null(scenarios.id(*kept)) : Json()},
            {"profit", flows->profit}};
  json.update(encode_flows(loaded.network, *flows));
  return dump(json);
}

void export_mps(std::ostream& out, std::string_view request, const Limits& limits) {
  Request loaded = load(request, limits);
  if (const std::optional<Plan>& plan = loaded.question.plan) {
    for (std::size_t j = 0; j < plan->size(); ++j) {
      CenterStatus& status = loaded.network.centers[j].status;
      const CenterStatus wanted = (*plan)[j] ? CenterStatus::open : CenterStatus::closed;
      if (status != CenterStatus::candidate && status != wanted) {
        throw InputError("/plan/open", "conflict",
                         "The plan goes against the status of " + loaded.network.centers[j].id + ".");
      }
      status = wanted;
    }
  }
  write_mps(out, loaded.network, *loaded.scenarios, loaded.question.objective);
}

}  // namespace depotwise::api
