#include "depotwise/api/json/problem.hpp"

#include <fmt/core.h>

#include <map>

#include "depotwise/api/json/json.hpp"

namespace depotwise::api {
namespace {

std::string_view reason_phrase(int status) {
  static const std::map<int, std::string_view> phrases = {{400, "Bad Request"},
                                                          {401, "Unauthorized"},
                                                          {403, "Forbidden"},
                                                          {404, "Not Found"},
                                                          {405, "Method Not Allowed"},
                                                          {406, "Not Acceptable"},
                                                          {408, "Request Timeout"},
                                                          {409, "Conflict"},
                                                          {410, "Gone"},
                                                          {411, "Length Required"},
                                                          {412, "Precondition Failed"},
                                                          {413, "Content Too Large"},
                                                          {414, "URI Too Long"},
                                                          {415, "Unsupported Media Type"},
                                                          {417, "Expectation Failed"},
                                                          {421, "Misdirected Request"},
                                                          {422, "Unprocessable Content"},
                                                          {429, "Too Many Requests"},
                                                          {431, "Request Header Fields Too Large"},
                                                          {500, "Internal Server Error"},
                                                          {501, "Not Implemented"},
                                                          {503, "Service Unavailable"},
                                                          {504, "Gateway Timeout"},
                                                          {505, "HTTP Version Not Supported"}};
  const auto found = phrases.find(status);
  return found == phrases.end() ? "Error" : found->second;
}

}  // namespace

Problem problem_of(const SyntaxError& error) {
  return {400, error.fault().code, error.fault().message, {error.fault()}};
}

Problem problem_of(const InputError& error) {
  const std::vector<Fault>& faults = error.faults();
  return {422, "invalid_request",
          faults.size() == 1 ? error.what() : fmt::format("The request has {} faults.", faults.size()),
          faults};
}

std::string to_json(const Problem& problem) {
  Json json{{"type", "about:blank"},
            {"title", reason_phrase(problem.status)},
            {"status", problem.status},
            {"code", problem.code},
            {"detail", problem.detail}};
  if (!problem.errors.empty()) json["errors"] = encode_faults(problem.errors);
  if (!problem.request_id.empty()) json["request_id"] = problem.request_id;
  return dump(json);
}

}  // namespace depotwise::api
