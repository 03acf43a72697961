#include <random>

#include "requests.hpp"

namespace depotwise::api::json_tests {
namespace {

Tree patched(std::string_view patch, std::string_view result = {},
             const std::string& request = request_with()) {
  return Tree::parse(rerun_request(request, patch, PatchFormat::detect, result));
}

Fault patch_fault(std::string_view patch) {
  try {
    patched(patch);
  } catch (const InputError& error) {
    return error.faults().at(0);
  }
  return {"", "applied"};
}

TEST(Rerun, AppliesEitherKindOfPatch) {
  EXPECT_EQ(patched(""), Tree::parse(request_with()));
  EXPECT_EQ(patched(R"({"risk": {"lambda": 1}})")["risk"]["lambda"], 1);
  const Tree network = patched(R"([
      {"op": "test", "path": "/network/centers/1", "value": {"id": "B", "fixed_cost": 20.0}},
      {"op": "add", "path": "/network/centers/0/status", "value": "closed"},
      {"op": "replace", "path": "/network/centers/1/fixed_cost", "value": 5},
      {"op": "copy", "from": "/network/centers/0", "path": "/network/centers/-"},
      {"op": "move", "from": "/network/price", "path": "/network/budget"},
      {"op": "remove", "path": "/network/centers/0"}])")["network"];
  EXPECT_EQ(network["centers"], Tree::parse(R"([{"id": "B", "fixed_cost": 5},
      {"id": "A", "fixed_cost": 10, "capacity": 40, "status": "closed"}])"));
  EXPECT_EQ(network["budget"], 10);
  EXPECT_FALSE(network.contains("price"));
}

TEST(Rerun, NamesANodeByItsId) {
  const Tree by_position = patched(R"([{"op": "add", "path": "/network/centers/1/status", "value": "closed"},
                                       {"op": "remove", "path": "/network/customers/0"}])");
  EXPECT_EQ(patched(R"([{"op": "add", "path": "/network/centers/id=B/status", "value": "closed"},
                        {"op": "remove", "path": "/network/customers/id=x"}])"),
            by_position);
  EXPECT_EQ(patched(R"({"network": {"centers": {"B": {"status": "closed"}}, "customers": {"x": null}}})"),
            by_position);
  EXPECT_EQ(patch_fault(R"({"network": {"centers": {"C": {}}}})").pointer, "/network/centers/C");
  EXPECT_THAT(patch_fault(R"([{"op": "remove", "path": "/network/centers/id=C"}])").message,
              HasSubstr("id=C"));
  EXPECT_THAT(
      patch_fault(R"([{"op": "move", "from": "/network/centers/0", "path": "/network/centers/id=A/x"}])")
          .message,
      HasSubstr("into itself"));
}

/// Random edits of a list of lists, with steps by position for the library and often by id for us.
TEST(Rerun, AJsonPatchDoesWhatTheLibrarysDoes) {
  for (unsigned seed = 0; seed < 30; ++seed) {
    std::mt19937 random(seed);
    int ids = 0;
    const auto entry = [&] { return Tree{{"id", ++ids}, {"parts", {ids, 0}}}; };
    const Tree start{{"list", {entry(), entry(), entry(), entry()}}};
    Tree expected = start;
    Tree patch = Tree::array();
    while (patch.size() < 40 && !expected["list"].empty()) {
      const std::size_t position = random() % expected["list"].size();
      const std::string other = "/list/" + std::to_string(random() % expected["list"].size());
      const auto operations = [&, fresh = entry()](const std::string& path) {
        return Tree{{{"op", "add"}, {"path", path}, {"value", fresh}},
                    {{"op", "add"}, {"path", "/list/-"}, {"value", fresh}},
                    {{"op", "replace"}, {"path", path}, {"value", fresh}},
                    {{"op", "replace"}, {"path", path + "/id"}, {"value", fresh["id"]}},
                    {{"op", "add"}, {"path", path + "/parts/1"}, {"value", fresh["id"]}},
                    {{"op", "remove"}, {"path", path}},
                    {{"op", "move"}, {"from", path}, {"path", other}},
                    {{"op", "copy"}, {"from", path + "/parts"}, {"path", other + "/parts"}},
                    {{"op", "copy"}, {"from", "/list"}, {"path", "/saved"}},
                    {{"op", "test"}, {"path", path}, {"value", expected["list"][position]}}};
      };
      const std::size_t kind = random() % 10;
      const std::string by_position = "/list/" + std::to_string(position);
      const std::string by_id = "/list/id=" + expected["list"][position]["id"].dump();
      patch.push_back(operations(random() % 2 == 0 ? by_id : by_position)[kind]);
      expected.patch_inplace(Tree::array({operations(by_position)[kind]}));
    }
    ASSERT_EQ(patched(patch.dump(), {}, start.dump()), expected) << patch;
  }
}

TEST(Rerun, StartsFromThePlanLessTheCentersThatAreGone) {
  const Tree request =
      patched(R"([{"op": "remove", "path": "/network/centers/0"}])", R"({"open": ["A", "B"]})",
              request_with(R"({"solver": {"initial_plans": [["A"], ["B"]]}})"));
  EXPECT_EQ(request["solver"]["initial_plans"], Tree::parse(R"([["B"], []])"));
}

TEST(Rerun, NamesTheOperationThatDoesNotApply) {
  for (const std::string operation : {
           "5",
           R"({"op": "add", "path": "/name"})",
           R"({"op": "jump", "path": "/name"})",
           R"({"op": "add", "path": "name", "value": 1})",
           R"({"op": "add", "path": "/network/price/x", "value": 1})",
           R"({"op": "add", "path": "/risk/lambda", "value": 1})",
           R"({"op": "add", "path": "/network/centers/9", "value": 1})",
           R"({"op": "add", "path": "/network/centers/99999999999999999999999", "value": 1})",
           R"({"op": "replace", "path": "/name", "value": 1})",
           R"({"op": "remove", "path": "/network/price/x"})",
           R"({"op": "remove", "path": ""})",
           R"({"op": "move", "from": "/network", "path": "/network/inbound"})",
           R"({"op": "test", "path": "/network/price", "value": 11})",
       }) {
    const Fault fault =
        patch_fault(R"([{"op": "test", "path": "/network/price", "value": 10}, )" + operation + "]");
    EXPECT_EQ(fault.pointer + " " + fault.code, "/1 invalid_patch") << operation;
  }
  EXPECT_EQ(patch_fault("7").code, "invalid_patch");
}

TEST(Rerun, APatchCannotGrowTheRequestWithoutEnd) {
  Tree doubling;
  for (int n = 0; n < 60; ++n)
    doubling.push_back({{"op", "copy"}, {"from", ""}, {"path", "/" + std::to_string(n)}});
  EXPECT_THAT(patch_fault(doubling.dump()).message, HasSubstr("more than twice"));
  const Tree deepening(60, {{"op", "copy"}, {"from", "/network/inbound"}, {"path", "/network/inbound/cost"}});
  EXPECT_THAT(patch_fault(deepening.dump()).message, HasSubstr("too deeply"));
}

}  // namespace
}  // namespace depotwise::api::json_tests
