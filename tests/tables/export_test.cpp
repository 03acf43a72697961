#include "depotwise/api/tables/export.hpp"

#include <fstream>

#include "table_files.hpp"

namespace depotwise::api::table_tests {

TEST(FlowsCsv, ListsEveryKindOfFlow) {
  const std::string flows =
      R"({"x":[{"from":"S","to":"A","quantity":5}],"y":[{"from":"A","to":"x, y","quantity":0.1}],
                                "unmet":[{"customer":"z","quantity":1e6}]})";
  const std::string expected =
      "kind,from,to,quantity\r\ninbound,S,A,5\r\noutbound,A,\"x, y\",0.1\r\nunmet,,z,1000000\r\n";
  EXPECT_EQ(flows_csv(flows), expected);
  EXPECT_EQ(result_csv(R"({"flows":)" + flows + "}", "flows"), expected);
}

TEST(FlowsCsv, KeepsFormulasAsText) {
  const std::map<std::string, std::string> cases = {{"=1+1", "'=1+1"},     {"@A1", "'@A1"},
                                                    {"-2", "'-2"},         {" +1", "' +1"},
                                                    {"a;=1", "\"a;'=1\""}, {"a=\"b\"", "\"a=\"\"b\"\"\""}};
  for (const auto& [id, field] : cases) {
    const Json flows = {{"unmet", Json::array({{{"customer", id}, {"quantity", 1}}})}};
    EXPECT_EQ(flows_csv(flows.dump()), "kind,from,to,quantity\r\nunmet,," + field + ",1\r\n");
  }
}

TEST(ResultCsv, NumbersScenariosAndLeavesDroppedOnesEmpty) {
  EXPECT_EQ(
      result_csv(R"({"scenario_profit":[-3,null],"scenario_ids":["März",null],"reference_distribution":[1,0],
                           "worst_case_distribution":[1,0]})",
                 "scenarios"),
      "\uFEFFscenario,id,profit,reference_probability,worst_case_probability\r\n0,März,-3,1,1\r\n1,,,0,"
      "0\r\n");
}

TEST(ResultCsv, ExplainsAResultWithNoPlan) {
  const std::string result = R"({"status":"infeasible","open":null,"flows":null,"centers":null,"costs":null,
                                 "infeasibility":{"message":"5 units short"}})";
  EXPECT_EQ(result_csv(result, "summary"),
            "key,value\r\nstatus,infeasible\r\ninfeasibility,5 units short\r\n");
  EXPECT_EQ(result_csv(result, "flows"), "kind,from,to,quantity\r\n");
  EXPECT_THROW(result_csv(result, "trucks"), InputError);
}

TEST(TemplateWorkbook, IsTheSmallExampleWithAListOfLanes) {
  const std::vector<NamedFile> files = {{"template.xlsx", template_workbook()}};
  const ImportedRequest imported = import_tables(files);
  EXPECT_THAT(in_brief(imported.warnings), IsEmpty());
  Json request = Json::parse(imported.request);
  Json small = Json::parse(std::ifstream(DEPOTWISE_SOURCE_DIR "/examples/small.json"));
  EXPECT_EQ(request["network"]["outbound"]["lanes"][1],
            Json::parse(R"({"from":"North","to":"Seaport","cost":4})"));
  for (const char* lanes : {"inbound", "outbound"}) request["network"][lanes] = small["network"][lanes];
  EXPECT_EQ(request, small);
}

}  // namespace depotwise::api::table_tests
