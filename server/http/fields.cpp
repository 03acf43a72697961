#include "depotwise/server/http/fields.hpp"

#include <algorithm>
#include <charconv>
#include <nlohmann/json.hpp>

#include "depotwise/server/config/text.hpp"

namespace depotwise::server {
namespace {

std::string form_decoded(std::string_view text) {
  std::string spaced(text);
  std::ranges::replace(spaced, '+', ' ');
  return percent_decoded(spaced);
}

}  // namespace

std::string percent_decoded(std::string_view text) {
  std::string decoded;
  for (std::size_t at = text.find('%'); at != text.npos; at = text.find('%')) {
    const std::string_view digits = text.substr(at + 1, 2);
    unsigned char byte = 0;
    const char* const last = digits.data() + digits.size();
    if (digits.size() < 2 || std::from_chars(digits.data(), last, byte, 16).ptr != last) {
      throw HttpError(400, "bad_request",
                      "In a URL, a percent sign must come before two hexadecimal digits.");
    }
    decoded.append(text.substr(0, at)).push_back(static_cast<char>(byte));
    text.remove_prefix(at + 3);
  }
  return decoded.append(text);
}

NamedValues parse_query(std::string_view target, std::span<const std::string_view> known) {
  NamedValues query;
  for (const std::string_view item : split(cut(target, '?').second, '&')) {
    const auto [encoded_name, value] = cut(item, '=');
    std::string name = form_decoded(encoded_name);
    if (std::ranges::find(known, name) == known.end()) {
      throw invalid_parameter(name,
                              "is unknown: this route takes " + (known.empty() ? "none" : joined(known)));
    }
    if (name != "label" && std::ranges::count(query, name, &NamedValues::value_type::first) > 0) {
      throw invalid_parameter(name, "is given twice");
    }
    query.emplace_back(std::move(name), form_decoded(value));
  }
  return query;
}

HttpError invalid_parameter(std::string_view name, const std::string& requirement) {
  return {400, "invalid_parameter", "The parameter " + json_quoted(name) + " " + requirement + "."};
}

std::optional<std::int64_t> number_parameter(const HttpRequest& request, std::string_view name,
                                             std::int64_t least, std::int64_t most) {
  const auto text = request.parameter(name);
  if (!text) return std::nullopt;
  const auto value = whole_number(*text);
  if (value && *value >= least && *value <= most) return value;
  throw invalid_parameter(name, "must be a whole number from " + std::to_string(least) +
                                    (most == INT64_MAX ? "" : " to " + std::to_string(most)));
}

std::optional<std::string> text_parameter(const HttpRequest& request, std::string_view name) {
  const auto given = request.parameter(name);
  if (!given) return std::nullopt;
  std::string text(*given);
  // Only valid UTF-8 survives being quoted.
  if (text.find('\0') == text.npos && nlohmann::json::parse(json_quoted(text)) == text) return text;
  throw invalid_parameter(name, "must be text in UTF-8");
}

std::optional<std::string_view> choice_parameter(const HttpRequest& request, std::string_view name,
                                                 const std::vector<std::string_view>& choices) {
  const auto text = request.parameter(name);
  if (!text || std::ranges::find(choices, *text) != choices.end()) return text;
  throw invalid_parameter(name, (choices.size() > 1 ? "must be one of " : "can only be ") + joined(choices));
}

std::string media_type(const HttpRequest& request) {
  return lowered(trimmed(cut(request.header("content-type"), ';').first));
}

std::int64_t preferred_wait(const HttpRequest& request) {
  for (const std::string_view preference : split(request.header("prefer"), ',')) {
    const auto [name, value] = cut(cut(preference, ';').first, '=');
    if (!equal_ignoring_case(trimmed(name), "wait")) continue;
    const std::string_view seconds = trimmed(value);
    return whole_number(seconds.starts_with('"') ? cut(seconds.substr(1), '"').first : seconds).value_or(0);
  }
  return 0;
}

bool accepts_gzip(const HttpRequest& request) {
  for (const std::string_view item : split(request.header("accept-encoding"), ',')) {
    const auto [coding, weight] = cut(item, ';');
    if (!equal_ignoring_case(trimmed(coding), "gzip")) continue;
    return weight.empty() || weight.find_first_of("123456789") != weight.npos;
  }
  return false;
}

}  // namespace depotwise::server
