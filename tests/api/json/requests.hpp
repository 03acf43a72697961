// A small request, for tests to change with a Merge Patch.
#pragma once

#include <gmock/gmock.h>

#include <nlohmann/json.hpp>
#include <string>
#include <vector>

#include "depotwise/api/json/request.hpp"
#include "depotwise/api/queries.hpp"
#include "depotwise/api/run.hpp"

namespace depotwise::api::json_tests {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::UnorderedElementsAre;
using Tree = nlohmann::json;

inline std::string scenarios_json(std::string_view request) {
  std::string text;
  write_scenarios(request, [&](std::string_view piece) { text += piece; });
  return text;
}

inline std::string request_with(std::string_view patch = "{}") {
  Tree request = Tree::parse(R"({"network": {
    "price": 10,
    "suppliers": [{"id": "S", "capacity": 100}],
    "centers": [{"id": "A", "fixed_cost": 10, "capacity": 40}, {"id": "B", "fixed_cost": 20}],
    "customers": [{"id": "x", "demand": 5}, {"id": "y", "demand": 6}, {"id": "z", "demand": 7}],
    "inbound": {"cost": [[1, 2]]},
    "outbound": {"cost": [[1, 2, null], [4, 3, 1]]}}})");
  request.merge_patch(Tree::parse(patch));
  return request.dump();
}

/// The same with one value set, for what a Merge Patch cannot reach.
inline std::string request_setting(const std::string& pointer, std::string_view value) {
  Tree request = Tree::parse(request_with());
  request[Tree::json_pointer(pointer)] = Tree::parse(value);
  return request.dump();
}

inline Request decoded(std::string_view text) {
  Request request;
  throw_if_any(decode_request(text, {}, Decoding::full, request));
  make_scenarios(request);
  return request;
}

/// Each as "pointer code".
inline std::vector<std::string> faults_in(std::string_view text, const Limits& limits = {}) {
  std::vector<std::string> lines;
  for (const Fault& fault : validate(text, limits).errors) lines.push_back(fault.pointer + " " + fault.code);
  return lines;
}

inline std::string first_message(std::string_view text) {
  return validate(text).errors.at(0).message;
}

}  // namespace depotwise::api::json_tests
