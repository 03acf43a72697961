// Errors as RFC 9457 problem details.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "depotwise/api/json/parse.hpp"
#include "depotwise/core/model/diagnostics.hpp"

namespace depotwise::api {

inline constexpr std::string_view problem_media_type = "application/problem+json";

struct Problem {
  int status = 500;
  std::string code;    ///< Stable, for programs: "not_found", "queue_full".
  std::string detail;  ///< For people.
  std::vector<Fault> errors;
  std::string request_id;
};

Problem problem_of(const SyntaxError& error);  ///< 400, with the fault's own code.
Problem problem_of(const InputError& error);   ///< 422, with the code "invalid_request".

/// {"type": "about:blank", "title", "status", "code", "detail"}, with "errors" and "request_id" unless they
/// are empty. The title is the status's reason phrase. Invalid UTF-8 is replaced, so any text is safe to
/// pass.
std::string to_json(const Problem& problem);

}  // namespace depotwise::api
