#include "depotwise/server/store/labels.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <nlohmann/json.hpp>

#include "depotwise/core/model/diagnostics.hpp"
#include "depotwise/server/config/text.hpp"

namespace depotwise::server {
namespace {

constexpr std::size_t most_labels = 32;
constexpr std::size_t longest_label_name = 63;
constexpr std::size_t longest_label_value = 255;

bool is_label_name(std::string_view name) {
  const auto allowed = [](unsigned char c) {
    return std::isalnum(c) || c == '.' || c == '_' || c == '/' || c == '-';
  };
  return !name.empty() && name.size() <= longest_label_name && std::ranges::all_of(name, allowed);
}

bool is_label_value(const std::string& value) {
  const auto control = [](unsigned char c) { return c < ' ' || c == 0x7f; };
  // Only valid UTF-8 survives being quoted.
  return value.size() <= longest_label_value && std::ranges::none_of(value, control) &&
         nlohmann::json::parse(json_quoted(value)) == value;
}

[[noreturn]] void refuse_labels(std::string message) {
  throw InputError("/labels", "invalid_labels", std::move(message));
}

}  // namespace

void check_labels(const Labels& labels) {
  if (labels.size() > most_labels) {
    refuse_labels(fmt::format("A job may have {} labels, not {}.", most_labels, labels.size()));
  }
  for (const auto& [name, value] : labels) {
    if (!is_label_name(name)) {
      refuse_labels(fmt::format("The label name {} must be 1 to {} ASCII letters, digits and . _ / -",
                                json_quoted(name.substr(0, 2 * longest_label_name)), longest_label_name));
    }
    if (!is_label_value(value)) {
      refuse_labels(fmt::format(
          "The value of the label \"{}\" must be at most {} bytes of UTF-8, with no control characters.",
          name, longest_label_value));
    }
  }
}

std::string labels_json(const Labels& labels) {
  return nlohmann::json(labels).dump();
}

Labels labels_of(std::string_view json) {
  return nlohmann::json::parse(json).get<Labels>();
}

}  // namespace depotwise::server
