#include "depotwise/api/tables/files/number.hpp"

#include <random>

#include "table_files.hpp"

namespace depotwise::api::table_tests {

using tables::read_number;

TEST(TableNumber, HasOneReadingWhereOnlyOneMarkFits) {
  const std::map<std::string, double> by_point = {
      {"1.5", 1.5},           {"0.125", 0.125},       {"1234.567", 1234.567}, {"1,234.5", 1234.5},
      {"1,234,567", 1234567}, {"12,34,567", 1234567}, {"1'234.5", 1234.5},    {".5", 0.5},
      {"$1,200.00", 1200},    {"(3.5)", -3.5},        {"−3.5", -3.5},         {"1.5E+03", 1500},
      {"12.5%", 0.125},       {"-$4.25", -4.25},      {"4.5-", -4.5},         {"１２．５", 12.5}};
  for (const auto& [text, value] : by_point) {
    EXPECT_EQ(read_number(text).point, value) << text;
    EXPECT_EQ(read_number(text).comma, std::nullopt) << text;
  }
  const std::map<std::string, double> by_comma = {{"1,5", 1.5},           {"1.234,5", 1234.5},
                                                  {"1 234,5", 1234.5},    {"1\u202F234,5", 1234.5},
                                                  {"1.234.567", 1234567}, {"12,50\u00A0€", 12.5}};
  for (const auto& [text, value] : by_comma) {
    EXPECT_EQ(read_number(text).comma, value) << text;
    EXPECT_EQ(read_number(text).point, std::nullopt) << text;
  }
}

TEST(TableNumber, RefusesWhatIsNotANumber) {
  for (const char* text : {"",      "-",     ".",     "e",          "e5",
                           "1e",    "1e999", "nan",   "inf",        "0x10",
                           "1.2.3", "1,2,3", "12 34", "1 2345",     "1,234 567,890.1",
                           "5 kg",  "1.2k",  "1/2",   "2024-01-05", "10-20",
                           "--1",   "€",     "%",     "1€2"}) {
    EXPECT_FALSE(read_number(text).any()) << text;
  }
}

TEST(TableNumber, EveryLocalesSpellingOfAValueGivesThatValue) {
  std::mt19937_64 random(7);
  for (int trial = 0; trial < 2000; ++trial) {
    const std::string whole = std::to_string(random() % 10'000'000'000 >> random() % 32);
    const std::string fraction = std::to_string(random() % 10'000);
    const double value = std::stod(std::string(whole).append(".").append(fraction));
    for (const auto& [group, mark] : std::vector<std::pair<std::string, char>>{
             {"", '.'}, {"", ','}, {",", '.'}, {".", ','}, {" ", ','}, {"\u00A0", ','}, {"’", '.'}}) {
      std::string text = whole;
      for (std::size_t at = whole.size(); at > 3; at -= 3) text.insert(at - 3, group);
      text += mark + fraction;
      const tables::NumberReadings readings = read_number(text);
      ASSERT_EQ(mark == '.' ? readings.point : readings.comma, value) << text;
    }
  }
}

TEST(DecimalMark, IsLearnedFromAnyCellOfTheTable) {
  const std::string capacity = "/network/centers/0/capacity";
  EXPECT_EQ(field_with({{"centers.csv", "id;fixed_cost;capacity\nA;10;1.200\nB;20,5;900"}}, capacity), 1200);
  EXPECT_EQ(field_with({{"centers.csv", "id;fixed_cost;capacity\nA;10;1.200\nB;20.5;900"}}, capacity), 1.2);
  EXPECT_EQ(field_with({{"centers.csv", "id,fixed_cost,capacity\nA,10,1.200\nB,20,900"}}, capacity), 1.2);
}

TEST(DecimalMark, IsLearnedFromLikeTablesWithAWarning) {
  const Files files = {{"centers.csv", "id;fixed_cost\nA;1.200\nB;900"},
                       {"outbound.csv", ";x;y\nA;1,5;2\nB;3;4"}};
  EXPECT_EQ(field_with(files, "/network/centers/0/fixed_cost"), 1200);
  EXPECT_THAT(warnings_with(files), ElementsAre("assumed_decimal_mark centers.csv B2"));
}

TEST(DecimalMark, IsNeverGuessed) {
  for (const char* centers : {"id;fixed_cost\nA;1.200\nB;900", "id,fixed_cost\nA,\"1,200\"\nB,900",
                              "id;fixed_cost;lat;lon\nA;1.200;48.14;11.5\nB;900;50.1;8.7",
                              "id;fixed_cost;name\nA;1.200;2.5\nB;900;b"}) {
    EXPECT_THAT(faults_with({{"centers.csv", centers}}), ElementsAre("ambiguous_number centers.csv B2"))
        << centers;
  }
}

TEST(DecimalMark, CanBeStated) {
  Files files = {{"centers.csv", "id;fixed_cost;lat;lon\nA;1.200;48.137;11,575\nB;900;1;1"}};
  EXPECT_EQ(field_with(files, "/network/centers/0/fixed_cost", {.decimal = "point"}), 1.2);
  files["settings.csv"] = "key;value\nimport.decimal;comma";
  EXPECT_EQ(field_with(files, "/network/centers/0"),
            Json::parse(R"({"id":"A","fixed_cost":1200,"lat":48.137,"lon":11.575})"));
  files["customers.csv"] = "id;demand\nx;5.5\ny;6";
  EXPECT_THAT(faults_with(files), ElementsAre("not_a_number customers.csv B2"));
}

TEST(TableNumber, UnitsThatChangeItsMeaningAreRefused) {
  EXPECT_THAT(faults_with({{"centers.csv", "id,fixed_cost,capacity\nA,€10,80%\nB,$20,-"}}),
              ElementsAre("not_a_number centers.csv C2", "mixed_currencies centers.csv B3",
                          "not_a_number centers.csv C3"));
}

}  // namespace depotwise::api::table_tests
