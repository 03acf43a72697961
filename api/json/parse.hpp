// Bytes to JSON, for text as editors and shells save it: UTF-8, UTF-16 or UTF-32, with or without a mark.
#pragma once

#include <cstddef>
#include <nlohmann/json_fwd.hpp>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>

#include "depotwise/api/limits.hpp"
#include "depotwise/core/model/diagnostics.hpp"

namespace depotwise::api {

/// The bytes are not JSON that can be read (HTTP 400). JSON that says something wrong is an InputError (422).
class SyntaxError : public std::runtime_error {
 public:
  explicit SyntaxError(Fault fault) : std::runtime_error(fault.message), fault_(std::move(fault)) {}

  /// Its code is "empty_body", "invalid_encoding", "invalid_json", "duplicate_key", "number_out_of_range" or
  /// "too_deep". Its pointer is the place that reading had reached.
  [[nodiscard]] const Fault& fault() const { return fault_; }

 private:
  Fault fault_;
};

/// The same text as UTF-8 with no byte-order mark. Throws SyntaxError for broken UTF-16 or UTF-32.
std::string to_utf8(std::string_view bytes);

/// Throws SyntaxError. The value takes many times the size of its text: pass requests to run.hpp as bytes.
nlohmann::ordered_json parse_json(std::string_view bytes, const Limits& limits = {});

}  // namespace depotwise::api
