#include "depotwise/server/cli/summary.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "depotwise/core/model/diagnostics.hpp"
#include "depotwise/server/cli/summary_text.hpp"

namespace depotwise::server {
namespace summary {
namespace {

std::string verdict(const Json& result) {
  const std::string status = result.at("status");
  const std::string reason = result.at("stop_reason");
  const std::string cut =
      reason == "cancelled" ? "The run was interrupted." : "The time limit ended the run.";
  const bool was_cut = reason == "cancelled" || reason == "time_limit";
  if (status == "infeasible")
    return "Infeasible. " + result.at("infeasibility").at("message").get<std::string>();
  if (status == "no_solution") return "No plan was found. " + (was_cut ? cut : "Try --method exact.");

  std::string text = fmt::format("Open {} of {}: {}.", result.at("open").size(),
                                 counted(result.at("beta").size(), "center"), id_list(result.at("open")));
  if (status == "optimal") {
    text += " This plan is proved optimal.";
  } else if (reason == "evaluated") {
    text += " This is the plan that was given.";
  } else if (result.at("gap").is_null() || result.at("gap") > 0.05) {
    // A gap this wide says more about the bound than about the plan.
    text += " This is the best plan found; it is not proved optimal.";
  } else {
    text += fmt::format(" This plan is proved to be within {} of the optimum.", percent(result.at("gap")));
  }
  return was_cut ? text + " " + cut : text;
}

/// The measure with its unit, as a tail measure is negative for a plan that makes a profit.
std::string risk_note(const Json& risk) {
  const std::string measure = risk.at("measure");
  if (measure == "cvar" || measure == "value_at_risk")
    return fmt::format("{} at {}, of cost less revenue", measure, risk.at("alpha").get<double>());
  return measure.ends_with("variance") ? measure + ", in money squared" : measure;
}

void add_figures(Page& page, const Json& result) {
  const Json& risk = result.at("settings").at("risk");
  const Json& fill = result.at("fill_rate");
  page.table(
      "Figures", "lrl",
      {{"Worst-case profit", amount(result.at("worst_case_profit")), "on average, under the worst odds"},
       {"Expected profit", amount(result.at("expected_profit")), "on average, under the odds as given"},
       {"Risk", amount(result.at("risk_value")), risk_note(risk)},
       {"Objective", amount(result.at("objective")),
        fmt::format("lambda {}; lower is better", risk.at("lambda").get<double>())},
       {"Fill rate", percent(fill.at("expected")),
        fmt::format("{} in the worst case, {} at the lowest", percent(fill.at("worst_case")),
                    percent(fill.at("lowest")))}});

  std::vector<Row> costs;
  for (const auto& cost : result.at("costs").items()) {
    if (cost.value() != 0) costs.push_back({cost.key(), amount(cost.value())});
  }
  if (!costs.empty()) page.table("Expected revenue and costs", "lr", costs);
}

void add_centers(Page& page, const Json& centers) {
  std::vector<Row> rows = {
      {"center", "throughput", "peak", "capacity", "utilisation", "value of 1 more unit"}};
  for (const Json& center : centers) {
    const std::string id = center.at("id");
    rows.push_back({center.at("name").is_null() ? id : id + " " + center.at("name").get<std::string>(),
                    amount(center.at("throughput")), amount(center.at("peak_throughput")),
                    amount(center.at("capacity")), percent(center.at("utilisation")),
                    amount(center.at("capacity_value"))});
  }
  if (!centers.empty()) page.table("Open centers", "lrrrrr", rows);
}

void add_stress(Page& page, const Json& scenarios) {
  constexpr std::size_t most_shown = 5;
  std::vector<Row> rows = {{"scenario", "weight", "normally", "profit"}};
  for (const Json& scenario : scenarios) {
    if (rows.size() > most_shown) break;
    const Json& id = scenario.at("id");
    rows.push_back({id.is_null() ? scenario.at("scenario").dump() : id.get<std::string>(),
                    percent(scenario.at("probability")), percent(scenario.at("reference_probability")),
                    amount(scenario.at("profit"))});
  }
  if (!scenarios.empty()) page.table("Scenarios that the worst case leans on", "lrrr", rows);
}

void add_seeds(Page& page, const Json& seeds) {
  std::vector<Row> rows = {{"seed", "objective", "centers"}};
  for (const Json& seed : seeds) {
    rows.push_back(
        {seed.at("seed").dump(), amount(seed.at("objective")), std::to_string(seed.at("open").size())});
  }
  page.table("Seeds", "rrr", rows);
}

}  // namespace
}  // namespace summary

std::string result_summary(std::string_view result_json) {
  const summary::Json result = summary::Json::parse(result_json);
  summary::Page page;
  if (!result.at("name").is_null()) page.paragraph(result.at("name").get<std::string>());
  page.paragraph(summary::verdict(result));
  if (!result.at("open").is_null()) {
    summary::add_figures(page, result);
    summary::add_centers(page, result.at("centers"));
    summary::add_stress(page, result.at("stress_scenarios"));
    if (result.contains("seeds")) summary::add_seeds(page, result.at("seeds"));
    if (result.contains("analysis")) summary::add_studies(page, result.at("analysis"));
  }
  for (const summary::Json& warning : result.at("warnings")) {
    page.paragraph("Warning: " + warning.at("message").get<std::string>(), "  ");
  }
  const summary::Json& stats = result.at("stats");
  page.paragraph(fmt::format("{} evaluated on {} in {:.2f} s.", counted(stats.at("plans_evaluated"), "plan"),
                             counted(stats.at("scenarios"), "scenario"), stats.at("seconds").get<double>()));
  return page.text();
}

std::string progress_line(std::string_view progress_json) {
  const summary::Json progress = summary::Json::parse(progress_json);
  std::string line = fmt::format("{:.1f} s  ", progress.at("seconds").get<double>());
  if (const summary::Json& step = progress.at("step"); !step.is_null()) {
    line += fmt::format("{} {}/{}", step.at("name").get<std::string>(),
                        step.at("done").get<std::size_t>() + 1, step.at("total").get<std::size_t>());
  } else {
    line += fmt::format("{}  generation {}", progress.at("phase").get<std::string>(),
                        progress.at("generation").dump());
  }
  if (!progress.at("objective").is_null()) line += "  best " + summary::amount(progress.at("objective"));
  if (!progress.at("gap").is_null()) line += "  gap " + summary::percent(progress.at("gap"));
  return line + "  " + counted(progress.at("plans_evaluated"), "plan");
}

std::string counted(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", readable(static_cast<double>(count)), noun, count == 1 ? "" : "s");
}

}  // namespace depotwise::server
