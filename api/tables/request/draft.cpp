#include "depotwise/api/tables/request/draft.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <functional>

#include "depotwise/api/json/json.hpp"
#include "depotwise/api/json/parse.hpp"

namespace depotwise::api::tables {
namespace {

Json number_node(double number) {
  constexpr double exact_integers = 9e15;
  const bool whole = std::abs(number) < exact_integers && number == std::trunc(number);
  return whole ? Json(static_cast<std::int64_t>(number)) : Json(number);
}

std::string pointer_of(const Path& path) {
  std::string pointer;
  for (const auto& step : path.steps) {
    pointer += '/';
    if (const auto* index = std::get_if<std::size_t>(&step)) {
      pointer += std::to_string(*index);
      continue;
    }
    for (const char c : std::get<std::string_view>(step))
      pointer += c == '~' ? "~0" : c == '/' ? "~1" : std::string(1, c);
  }
  return pointer;
}

void write_indented(std::string& text, const Json& node, const std::string& indent) {
  const auto is_nested = [](const Json& child) { return child.is_structured(); };
  if (!node.is_structured() || node.contains("id") || std::none_of(node.begin(), node.end(), is_nested)) {
    text += dump(node);
    return;
  }
  const std::string deeper = indent + "  ";
  text += node.is_object() ? '{' : '[';
  for (auto child = node.begin(); child != node.end(); ++child) {
    text += (child == node.begin() ? "\n" : ",\n") + deeper;
    if (node.is_object()) text += Json(child.key()).dump() + ": ";
    write_indented(text, *child, deeper);
  }
  text += "\n" + indent + (node.is_object() ? '}' : ']');
}

}  // namespace

Draft::Draft() : request_(std::make_unique<Json>(Json::object())) {}
Draft::~Draft() = default;

Json& Draft::field(const Path& path, const Spot& origin) {
  note(path, origin);
  Json* node = request_.get();
  for (const auto& step : path.steps) {
    const auto* index = std::get_if<std::size_t>(&step);
    if (!node->is_null() && (index != nullptr ? !node->is_array() : !node->is_object())) {
      throw TableError(origin.place(), "conflicting_settings",
                       "another setting gives what holds this one as a whole");
    }
    node = index != nullptr ? &(*node)[*index] : &(*node)[std::string(std::get<std::string_view>(step))];
  }
  if (!node->is_null())
    throw TableError(origin.place(), "conflicting_settings", "another setting gives this too");
  return *node;
}

void Draft::set_text(const Path& path, std::string_view text, const Spot& origin) {
  field(path, origin) = text;
}

void Draft::set_number(const Path& path, double number, const Spot& origin) {
  field(path, origin) = number_node(number);
}

void Draft::set_numbers(const Path& path, std::span<const double> numbers, const Spot& origin) {
  Json::array_t nodes(numbers.size());
  std::transform(numbers.begin(), numbers.end(), nodes.begin(), number_node);
  field(path, origin) = std::move(nodes);
}

bool Draft::set_json(const Path& path, std::string_view json, const Spot& origin) {
  try {
    Json value = parse_json(json, {.nesting = 8});
    field(path, origin) = std::move(value);
    return true;
  } catch (const SyntaxError&) {
    return false;
  }
}

void Draft::note(const Path& path, const Spot& origin) {
  origins_.emplace_back(std::hash<std::string>()(pointer_of(path)), origin);
}

std::string Draft::text() const {
  std::string text;
  write_indented(text, *request_, "");
  return text;
}

CellPlace Draft::locate(std::string_view pointer) const {
  for (; pointer.starts_with('/'); pointer = pointer.substr(0, pointer.rfind('/'))) {
    const std::size_t hash = std::hash<std::string_view>()(pointer);
    for (const auto& [known, origin] : origins_) {
      if (known == hash) return origin.place();
    }
  }
  return {};
}

}  // namespace depotwise::api::tables
