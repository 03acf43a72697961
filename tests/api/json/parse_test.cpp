#include "depotwise/api/json/problem.hpp"
#include "requests.hpp"

namespace depotwise::api::json_tests {
namespace {

using namespace std::string_literals;

Fault syntax_fault(std::string_view bytes) {
  try {
    parse_json(bytes);
  } catch (const SyntaxError& error) {
    return error.fault();
  }
  return {"", "accepted"};
}

template <class Text>
std::string bytes_of(const Text& units, bool big_endian) {
  std::string bytes;
  for (const char32_t unit : units) {
    for (std::size_t n = 0; n < sizeof units[0]; ++n) {
      bytes += static_cast<char>(unit >> (8 * (big_endian ? sizeof units[0] - 1 - n : n)));
    }
  }
  return bytes;
}

TEST(ParseJson, ReadsEveryUnicodeEncodingWithOrWithoutAMark) {
  const std::string text = R"({"id":"Köln 上海 🚚"})";
  std::vector<std::string> forms = {text, "\xEF\xBB\xBF" + text, "\r\n " + text + "\r\n"};
  for (const bool big_endian : {false, true}) {
    forms.push_back(bytes_of(uR"({"id":"Köln 上海 🚚"})"s, big_endian));
    forms.push_back(bytes_of(u"\uFEFF"s + uR"({"id":"Köln 上海 🚚"})", big_endian));
    forms.push_back(bytes_of(UR"({"id":"Köln 上海 🚚"})"s, big_endian));
    forms.push_back(bytes_of(U"\uFEFF"s + UR"({"id":"Köln 上海 🚚"})", big_endian));
  }
  for (const std::string& form : forms) EXPECT_EQ(parse_json(form).dump(), text);
}

TEST(ParseJson, KeepsValuesAndTheirOrder) {
  const std::string text = R"({"z":[1,0.1,true,null,{},[]],"a":{"b":18446744073709551615}})";
  EXPECT_EQ(parse_json(text).dump(), text);
}

TEST(ParseJson, NamesThePlaceAndCauseOfBrokenText) {
  struct Case {
    std::string bytes, code, pointer, words;
  };
  for (const Case& c : std::vector<Case>{
           {"", "empty_body", "", "empty"},
           {"\xEF\xBB\xBF \n", "empty_body", "", "empty"},
           {R"({"a": [1, 1e999]})", "number_out_of_range", "/a/1", "1e999"},
           {R"({"a": {"b/c": 1, "d": [], "b/c": 2}})", "duplicate_key", "/a/b~1c", "twice"},
           {"{\"a\": 1,\n \"b\": NaN}", "invalid_json", "/b", "line 2, column 7: JSON has no NaN"},
           {R"({"a": -Infinity})", "invalid_json", "/a", "Infinity"},
           {R"({"a": [1, 2,]})", "invalid_json", "/a/2", "comma"},
           {"{'a': 1}", "invalid_json", "", "double quotes"},
           {"{// note\n}", "invalid_json", "", "comments"},
           {R"({"a": [1)", "invalid_json", "/a/1", "ends too early"},
           {"{} {}", "invalid_json", "", "column 4"},
           {"{\"a\": 1}\0junk"s, "invalid_json", "", "NUL"},
           {"{\"a\": \"K\xF6ln\"}", "invalid_encoding", "/a", "UTF-8"},
           {"\xFF\xFE{\0}"s, "invalid_encoding", "", "UTF-16"},
           {bytes_of(u"\"\xD800\""s, false), "invalid_encoding", "", "UTF-16"},
       }) {
    const Fault fault = syntax_fault(c.bytes);
    EXPECT_EQ(fault.code, c.code) << c.bytes;
    EXPECT_EQ(fault.pointer, c.pointer) << c.bytes;
    EXPECT_THAT(fault.message, HasSubstr(c.words));
  }
}

TEST(ParseJson, StopsOneLevelPastTheNestingLimit) {
  const auto nested = [](std::size_t depth) { return std::string(depth, '[') + std::string(depth, ']'); };
  EXPECT_EQ(syntax_fault(nested(Limits().nesting)).code, "accepted");
  EXPECT_EQ(syntax_fault(nested(Limits().nesting + 1)).code, "too_deep");
  EXPECT_EQ(syntax_fault(nested(1'000'000)).code, "too_deep");
}

TEST(Problem, TellsBrokenJsonFromAWrongRequestAndSurvivesAnyText) {
  EXPECT_EQ(problem_of(SyntaxError(syntax_fault("{"))).status, 400);
  const Tree problem = Tree::parse(to_json(problem_of(InputError("/name", "wrong_type", "bad \xFF byte"))));
  EXPECT_EQ(problem["status"], 422);
  EXPECT_EQ(problem["title"], "Unprocessable Content");
  EXPECT_EQ(problem["errors"],
            Tree::parse(R"([{"pointer":"/name","code":"wrong_type","message":"bad \uFFFD byte"}])"));
}

}  // namespace
}  // namespace depotwise::api::json_tests
