#include <numeric>

#include "depotwise/api/examples.hpp"
#include "depotwise/api/json/encode/encode.hpp"
#include "depotwise/core/analysis/study_clock.hpp"
#include "requests.hpp"

namespace depotwise::api::json_tests {
namespace {

std::string request_with_every_study() {
  return request_with(R"({"network": {"outbound": {"cost": [[1, 2, 6], [4, 3, 1]]}},
      "uncertainty": {"generate": {"count": 12, "demand_cv": 0.3}}, "ambiguity": {"type": "total_variation", "radius": 0.2},
      "risk": {}, "solver": {"seeds": 2, "threads": 1},
      "analysis": {"lambda_sweep": {"values": [0, 0.5, 1]}, "ambiguity_sweep": {"values": [0, 1]}, "comparison": {},
                   "out_of_sample": {"holdout": 0.5}, "cross_validation": {"values": [0, 0.5], "folds": 2},
                   "alternatives": {}, "closures": {"replan": true}, "reduction": {"count": 3}}})");
}

Tree member_of(const Outcome& outcome, const char* name) {
  return Tree::parse(outcome.json).at(name);
}

/// Two results agree, to rounding, in all but time and effort.
void expect_same_answer(const std::string& a, const std::string& b) {
  const auto leaves = [](const std::string& text) {
    Tree tree = Tree::parse(text);
    for (const char* name : {"stats", "history", "proof"}) tree.erase(name);
    for (Tree& seed : tree["seeds"]) seed.erase("seconds");
    return tree.flatten();
  };
  const Tree left = leaves(a);
  const Tree right = leaves(b);
  ASSERT_EQ(left.size(), right.size());
  for (const auto& leaf : left.items()) {
    if (leaf.value().is_number_float()) {
      EXPECT_NEAR(leaf.value(), right.at(leaf.key()), 1e-6) << leaf.key();
    } else {
      EXPECT_EQ(leaf.value(), right.at(leaf.key())) << leaf.key();
    }
  }
}

TEST(Run, PartsMergeIntoTheResultOfOneProcess) {
  const std::string request = request_with_every_study();
  std::vector<std::string> outputs(validate(request).parts);
  ASSERT_GT(outputs.size(), 10);
  for (std::size_t part = outputs.size(); part-- > 0;) {
    outputs[part] = run_part(request, part).json;
    EXPECT_EQ(encode_part(decode_part(outputs[part]).value()), outputs[part]);
  }
  const std::string whole = run(request).json;
  expect_same_answer(merge_parts(request, outputs).json, whole);

  outputs[0].clear();
  outputs[3] = R"({"version": "another", "result": []})";
  expect_same_answer(merge_parts(request, outputs).json, whole);
}

TEST(Run, PartsShareTheTimeLimit) {
  const std::string request = request_with_every_study();
  std::vector<double> limits(validate(request).parts);
  std::vector<std::string> outputs;
  for (std::size_t part = 0; part < limits.size(); ++part) {
    Solution result = decode_part(run_part(request, part, {.max_seconds = 1000}).json).value();
    limits[part] = result.settings.time_limit_seconds.value();
    result.stats.seconds = 100;
    outputs.push_back(encode_part(result));
  }
  EXPECT_NEAR(limits[0] + limits[1], 500, 5);  // The two seeds of the chosen plan.
  EXPECT_THAT(std::accumulate(limits.begin(), limits.end(), 0.0),
              ::testing::AllOf(::testing::Gt(900), ::testing::Lt(1000)));

  const Outcome late = merge_parts(request, outputs, {.max_seconds = 1000});
  EXPECT_EQ(member_of(late, "stop_reason"), "time_limit");
  EXPECT_TRUE(late.has_plan());
  EXPECT_NE(member_of(merge_parts(request, outputs, {.max_seconds = 1e6}), "stop_reason"), "time_limit");
}

TEST(Run, ACancelledMergeKeepsWhatItsPartsFound) {
  const std::string request = request_with_every_study();
  const Outcome first = run_part(request, 0);
  std::stop_source source;
  source.request_stop();
  const Outcome merged = merge_parts(request, std::vector{first.json}, {.stop = source.get_token()});
  EXPECT_EQ(member_of(merged, "objective"), decode_part(first.json).value().best.value().objective);
  EXPECT_EQ(member_of(merged, "stop_reason"), "cancelled");
  const Tree analysis = Tree::parse(merged.json)["analysis"];
  EXPECT_EQ(analysis["complete"], false);
  EXPECT_EQ(analysis.at("comparison"), nullptr);
}

TEST(Run, AStopDuringAnyStepEndsWithThePlan) {
  const std::string request = request_with_every_study();
  for (std::size_t step = 1; step < validate(request).parts + 8; ++step) {
    std::stop_source source;
    const auto stop_at_step = [&](const std::string& report) {
      if (Tree::parse(report)["step"]["done"] == step) source.request_stop();
    };
    const Outcome outcome = run(request, {.stop = source.get_token(), .on_progress = stop_at_step});
    EXPECT_TRUE(source.stop_requested() && outcome.has_plan()) << step;
  }
}

TEST(Run, ProgressOnlyImprovesAndEndsOnTheAnswer) {
  std::vector<Tree> reports;
  const Outcome outcome =
      run(request_with_every_study(),
          {.on_progress = [&](const auto& json) { reports.push_back(Tree::parse(json)); }});
  for (std::size_t n = 1; n < reports.size(); ++n) {
    if (reports[n - 1]["objective"].is_null()) continue;
    EXPECT_LE(reports[n]["objective"].get<double>(), reports[n - 1]["objective"].get<double>());
  }
  EXPECT_EQ(reports.back()["open"], member_of(outcome, "open"));
  EXPECT_EQ(reports.back()["headline"]["expected_profit"], member_of(outcome, "expected_profit"));
  EXPECT_EQ(reports.back()["phase"], "studying");
}

TEST(Run, ProgressGivesUpAnEstimateThatProvesTooLow) {
  Progress shown;
  const AnalysisControl control{
      .on_progress = [&](const Progress& progress, const Step&) { shown = progress; }};
  StudyClock clock(control, std::nullopt, 2);
  clock.control(true).on_progress({.plan = Plan{true}, .objective = 5});
  clock.control(true).on_progress({.plan = Plan{true}, .objective = 7});
  EXPECT_EQ(shown.objective, 7);

  clock.account({{.best = PlanReport{.plan = {true}, .objective = 7}}}, true);
  clock.control(true).on_progress({.plan = Plan{false}, .objective = 6});
  EXPECT_EQ(shown.plan, Plan{false});
  clock.control(true).on_progress({.plan = Plan{false}, .objective = 8});
  EXPECT_EQ(shown.plan, Plan{true});
  EXPECT_EQ(shown.objective, 7);
}

TEST(Run, CapsAndOverridesShowInTheSettings) {
  const Outcome outcome =
      run(request_with(R"({"solver": {"threads": 8, "time_limit_seconds": 900, "seed": 3}})"),
          {.max_threads = 1,
           .max_seconds = 600,
           .resume_from = R"({"open": ["B"]})",
           .overrides = R"({"solver": {"seed": 4}})"});
  const Tree solver = Tree::parse(outcome.json)["settings"]["solver"];
  EXPECT_EQ(solver["threads"], 1);
  EXPECT_EQ(solver["time_limit_seconds"], 600);
  EXPECT_EQ(solver["seed"], 4);
  EXPECT_EQ(solver["initial_plans"], Tree::parse(R"([["B"]])"));
}

TEST(Run, ResumesFromACheckpointOfTheRelease) {
  const std::string checkpoint =
      R"({"name": null, "status": "feasible", "stop_reason": "cancelled", "open": ["B"],
      "beta": [0, 1], "objective": -70, "settings": null})";
  const Outcome outcome =
      run(request_with(R"({"uncertainty": {"generate": {"count": 5, "demand_cv": 0.1}}})"),
          {.resume_from = checkpoint});
  EXPECT_EQ(member_of(outcome, "settings")["solver"]["initial_plans"], Tree::parse(R"([["B"]])"));
  EXPECT_EQ(member_of(outcome, "recommended")["status"], "optimal");
}

TEST(Run, ACheckpointHoldsTheWholePlan) {
  const std::string request(example("grocer").value());
  std::string checkpoint;
  const Outcome first =
      run(request, {.on_checkpoint = [&](std::string json, double) { checkpoint = std::move(json); }});
  const Tree start =
      member_of(run(request, {.resume_from = checkpoint}), "settings")["solver"]["initial_plans"].at(0);
  EXPECT_THAT(start["sizes"], testing::Not(IsEmpty()));
  EXPECT_EQ(start["sizes"], member_of(first, "sizes"));
}

TEST(Run, ScenariosAreNumberedAsInTheRequest) {
  const std::string request = request_with(R"({"plan": {"open": ["B"]}, "uncertainty": {"scenarios": [
      {"probability": 0}, {"id": "low", "probability": 0.5, "demand": [1, 0, 0]}, {"probability": 0.5}]}})");
  const std::string result = run(request).json;
  const Tree tree = Tree::parse(result);
  EXPECT_EQ(tree["scenario_profit"], Tree::parse("[null, -16, 79]"));
  EXPECT_EQ(tree["reference_distribution"], Tree::parse("[0, 0.5, 0.5]"));
  EXPECT_EQ(tree["scenario_ids"], Tree::parse(R"([null, "low", null])"));
  EXPECT_EQ(Tree::parse(flows_json(request, result, {1})),
            Tree::parse(R"({"scenario": 1, "id": "low", "profit": -16,
      "x": [{"from": "S", "to": "B", "quantity": 1, "km": null, "cost": 2}],
      "y": [{"from": "B", "to": "x", "quantity": 1, "km": null, "cost": 4}], "transfer": [], "direct": [], "unmet": []})"));
  EXPECT_EQ(Tree::parse(flows_json(request, result, {}))["y"], tree["flows"]["y"]);
  EXPECT_THROW(flows_json(request, result, {0}), InputError);
  EXPECT_THROW(flows_json(request, result, {3}), InputError);
}

}  // namespace
}  // namespace depotwise::api::json_tests
