// The JSON tree in which replies are built.
#pragma once

#include <nlohmann/json.hpp>
#include <optional>
#include <string>
#include <vector>

#include "depotwise/core/model/diagnostics.hpp"

namespace depotwise::api {

using Json = nlohmann::ordered_json;

/// Compact text. Invalid UTF-8 is replaced, so this never throws on what a message quotes.
inline std::string dump(const Json& json) {
  return json.dump(-1, ' ', false, Json::error_handler_t::replace);
}

template <class T>
Json or_null(const std::optional<T>& value) {
  return value ? Json(*value) : Json();
}

inline Json or_null(const std::string& text) {
  return text.empty() ? Json() : Json(text);
}

template <class Range, class Encode>
Json array_of(const Range& items, const Encode& encode) {
  Json array = Json::array();
  for (const auto& item : items) array.push_back(encode(item));
  return array;
}

inline Json encode_faults(const std::vector<Fault>& faults) {
  return array_of(faults, [](const Fault& fault) {
    return Json{{"pointer", fault.pointer}, {"code", fault.code}, {"message", fault.message}};
  });
}

inline Json encode_warnings(const std::vector<Warning>& warnings) {
  return array_of(warnings, [](const Warning& warning) {
    return Json{{"code", warning.code}, {"message", warning.message}};
  });
}

}  // namespace depotwise::api
