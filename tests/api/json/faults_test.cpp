#include <fstream>

#include "depotwise/core/recourse/shares.hpp"
#include "requests.hpp"

namespace depotwise::api::json_tests {
namespace {

TEST(Faults, EachWrongValueIsOneFaultAtItsPlace) {
  struct Case {
    std::string pointer, value, code, below;
  };
  for (const Case& c : std::vector<Case>{
           {"/name", R"("a\u0000b")", "invalid_text"},
           {"/network/price", R"("12")", "wrong_type"},
           {"/network/price", R"("NaN")", "wrong_type"},
           {"/network/price", "1e30", "out_of_range"},
           {"/network/min_open", "1.5", "out_of_range"},
           {"/network/max_open", "-1", "out_of_range"},
           {"/network/centers", "[]", "required"},
           {"/network/centers/1", "null", "wrong_type"},
           {"/network/centers/1/id", R"("A")", "duplicate_id"},
           {"/network/centers/1/id", R"("")", "invalid_text"},
           {"/network/centers/1/id", "1.5", "wrong_type"},
           {"/network/centers/1/fixed_cost", "null", "required"},
           {"/network/centers/1/capacity", "-1", "out_of_range"},
           {"/network/centers/1/status", R"("shut")", "unknown_value"},
           {"/network/centers/1", R"({"id": "B", "fixed_cost": 1, "lat": 1})", "required", "/lon"},
           {"/network/inbound", "null", "required"},
           {"/network/outbound", "[[1]]", "wrong_type"},
           {"/network/outbound", R"({"cost": [], "lanes": []})", "conflict"},
           {"/network/outbound/base_cost", "5", "conflict"},
           {"/network/outbound/cost", "[[1, 4], [2, 3], [1, 1]]", "transposed_matrix"},
           {"/network/outbound/cost", "[[1, 2, 3]]", "wrong_shape"},
           {"/network/outbound/cost/1", "[1, 2]", "wrong_shape"},
           {"/network/outbound/cost/1/2", "true", "wrong_type"},
           {"/network/inbound", R"({"lanes": [{"from": "S", "to": "C", "cost": 1}]})", "unknown_id",
            "/lanes/0/to"},
           {"/network/inbound",
            R"({"lanes": [{"from": "S", "to": "A", "cost": 1}, {"from": "S", "to": "A", "cost": 2}]})",
            "duplicate_lane", "/lanes/1"},
           {"/uncertainty", R"({"generate": {}, "scenarios": [{}]})", "conflict"},
           {"/uncertainty/generate", R"({"cost_stddev": 1, "cost_cv": 1})", "conflict", "/cost_cv"},
           {"/uncertainty/generate/count", "0", "out_of_range"},
           {"/uncertainty/scenarios", "[]", "required"},
           {"/uncertainty/scenarios", R"([{"probability": 0.5}, {"probability": 0.4}])", "probability_sum"},
           {"/uncertainty/scenarios", R"([{"probability": 1}, {}])", "required", "/1/probability"},
           {"/uncertainty/scenarios", R"([{"id": 1}, {"id": "1"}])", "duplicate_id", "/1/id"},
           {"/uncertainty/scenarios/0/demand", "[1, 2]", "wrong_shape"},
           {"/uncertainty/scenarios/0/demand/w", "1", "unknown_id"},
           {"/uncertainty/scenarios/0/center_capacity/B", "1", "conflict"},
           {"/uncertainty/scenarios/0/outbound_cost", "[[1, 1, 1], [1, 1, 1]]", "unknown_lane", "/0/2"},
           {"/uncertainty/scenarios/0/outbound_cost/0", R"({"from": "A", "to": "z", "cost": 1})",
            "unknown_lane"},
           {"/ambiguity", R"({"type": "wasserstein"})", "required", "/radius"},
           {"/ambiguity", R"({"radius": 1})", "required", "/type"},
           {"/risk/lambda", "1.1", "out_of_range"},
           {"/risk/alpha", "1", "out_of_range"},
           {"/plan/open", R"(["A", "A"])", "duplicate_id", "/1"},
           {"/solver/population", "1", "out_of_range"},
           {"/solver/seed", "1e20", "out_of_range"},
           {"/solver/initial_plans", R"(["A"])", "wrong_type", "/0"},
           {"/analysis/lambda_sweep/values", "[0.5, 2]", "out_of_range", "/1"},
           {"/analysis/cross_validation", "{}", "conflict"},
           {"/analysis/out_of_sample/count", "10", "conflict"},
           {"/analysis/comparison/plans/0", R"({"name": "chosen", "open": []})", "duplicate_id", "/name"},
       }) {
    EXPECT_THAT(faults_in(request_setting(c.pointer, c.value)),
                ElementsAre(c.pointer + c.below + " " + c.code))
        << c.value;
  }
}

TEST(Faults, AllAreReportedAtOnceInTheOrderOfTheText) {
  EXPECT_THAT(
      faults_in(R"({"risk": {"lambda": 2}, "network": {"centers": [{"id": "A", "fixed_cots": 1}],
                            "customers": [{"id": "x", "demand": "5"}], "outbound": {"cost": [[-1]]}}, "a~/b": 1})"),
      ElementsAre("/risk/lambda out_of_range", "/network/centers/0/fixed_cost required",
                  "/network/centers/0/fixed_cots unknown_field", "/network/customers/0/demand wrong_type",
                  "/network/outbound/cost/0/0 out_of_range", "/a~0~1b unknown_field"));
  EXPECT_THAT(faults_in("{}"), ElementsAre("/network required"));
  EXPECT_THAT(faults_in("[]"), ElementsAre(" wrong_type"));
  EXPECT_THAT(faults_in("null"), ElementsAre(" wrong_type"));
}

TEST(Faults, SuggestWhatWasMeant) {
  EXPECT_THAT(first_message(request_setting("/network/centres", "1")), HasSubstr(R"(mean "centers"?)"));
  EXPECT_THAT(first_message(request_setting("/network/maxOpen", "1")), HasSubstr(R"(mean "max_open"?)"));
  EXPECT_THAT(first_message(request_setting("/solver/time_limit", "1")),
              HasSubstr(R"(mean "time_limit_seconds"?)"));
  EXPECT_THAT(first_message(request_setting("/risk/measure", R"("CVaR")")), HasSubstr(R"(mean "cvar"?)"));
  EXPECT_THAT(first_message(request_setting("/plan/open", R"(["b"])")), HasSubstr(R"(mean "B"?)"));
  EXPECT_THAT(first_message(request_setting("/risk/colour", "1")),
              HasSubstr(R"("measure", "lambda", "alpha")"));
  EXPECT_THAT(first_message(request_setting("/risk/lambda", R"("0.5")")), HasSubstr("without quotes"));
}

TEST(Faults, StopAtAThousand) {
  const std::string scenarios = Tree(std::vector<int>(5000)).dump();
  const std::vector<std::string> faults = faults_in(request_setting("/uncertainty/scenarios", scenarios));
  EXPECT_EQ(faults.size(), 1001);
  EXPECT_EQ(faults[999], "/uncertainty/scenarios/999 wrong_type");
  EXPECT_EQ(faults.back(), " too_many_faults");
}

TEST(Faults, ALimitAdmitsItsOwnValueAndRefusesOneMore) {
  struct Case {
    std::size_t Limits::*limit;
    std::size_t needed;
    std::string patch, pointer;
  };
  for (const Case& c : std::vector<Case>{
           {&Limits::nodes, 6, "{}", "/network"},
           {&Limits::lanes, 7, "{}", "/network/outbound"},
           {&Limits::scenarios, 2, R"({"uncertainty": {"scenarios": [{}, {}]}})", "/uncertainty/scenarios"},
           {&Limits::scenarios, 9, R"({"uncertainty": {"generate": {"count": 9}}})",
            "/uncertainty/generate/count"},
           {&Limits::population, 50, R"({"solver": {"population": 50}})", "/solver/population"},
           {&Limits::threads, 4, R"({"solver": {"threads": 4}})", "/solver/threads"},
           {&Limits::searches, 11, R"({"solver": {"seeds": 3}, "analysis": {"lambda_sweep": {}}})",
            "/analysis"},
           {&Limits::memory_bytes, memory_needed(decoded(request_with()), 1), "{}", "/network"},
       }) {
    Limits limits;
    limits.*c.limit = c.needed;
    EXPECT_THAT(faults_in(request_with(c.patch), limits), IsEmpty()) << c.pointer;
    --(limits.*c.limit);
    EXPECT_THAT(faults_in(request_with(c.patch), limits), ElementsAre(c.pointer + " limit_exceeded"));
  }
}

TEST(Faults, MoreRanksMakeRoomForARequestAndItsThreads) {
  const std::string request =
      request_with(R"({"uncertainty": {"generate": {"count": 900000, "demand_cv": 0.1}},
      "ambiguity": {"type": "nominal"}, "solver": {"threads": 2}})");
  Request checked;
  ASSERT_THAT(decode_request(request, {}, Decoding::check, checked), IsEmpty());
  const Limits limits{.memory_bytes = memory_needed(checked, 1) - 1};
  EXPECT_THAT(faults_in(request, limits), ElementsAre("/uncertainty limit_exceeded"));

  set_process_ranks({.count = 16});
  EXPECT_THAT(faults_in(request, limits), IsEmpty());
  EXPECT_EQ(threads_that_fit(checked, limits), 2);
  set_process_ranks({});
}

TEST(Faults, LanesFromCoordinatesAreRefusedBeforeTheyAreMade) {
  Tree network{{"outbound", {{"cost_per_km", 1}}}};
  for (int n = 0; n < 2000; ++n) {
    network["centers"].push_back({{"id", n}, {"fixed_cost", 1}, {"lat", 0}, {"lon", 0}});
    network["customers"].push_back({{"id", n}, {"demand", 1}, {"lat", 0}, {"lon", 1}});
  }
  const Validation validation = validate(Tree{{"network", network}}.dump(), {.memory_bytes = 500'000'000});
  EXPECT_EQ(validation.errors.at(0).code, "limit_exceeded");
  EXPECT_EQ(validation.size.lanes, 0);
}

TEST(Faults, ASetTooLargeForAStudyIsRefusedThere) {
  EXPECT_THAT(faults_in(request_with(R"({"uncertainty": {"generate": {"count": 900000, "demand_cv": 0.1}},
      "ambiguity": {"type": "wasserstein", "radius": 0}, "analysis": {"ambiguity_sweep": {}}})")),
              ElementsAre("/analysis/ambiguity_sweep too_large"));
}

/// Every place in a tree, containers included.
void list_places(const Tree& tree, const Tree::json_pointer& here, std::vector<Tree::json_pointer>& places) {
  places.push_back(here);
  if (!tree.is_structured()) return;
  for (const auto& item : tree.items()) list_places(item.value(), here / item.key(), places);
}

TEST(Faults, AnyValueAnywhereInAGeneralRequestIsAFaultOrLoads) {
  const Tree request =
      Tree::parse(std::ifstream(DEPOTWISE_SOURCE_DIR "/tests/fuzz/seeds/request/general.json"));
  ASSERT_THAT(faults_in(request.dump()), IsEmpty());
  std::vector<Tree::json_pointer> places;
  list_places(request, Tree::json_pointer(), places);
  for (const Tree::json_pointer& place : places) {
    for (const Tree& value : Tree::parse(R"([null, -1, 0, "A", [], [null], {}, {"dry": 1}])")) {
      Tree changed = request;
      changed[place] = value;
      if (validate(changed.dump()).errors.empty()) {
        EXPECT_NO_THROW(scenarios_json(changed.dump())) << place << " = " << value;
      }
    }
  }
}

}  // namespace
}  // namespace depotwise::api::json_tests
