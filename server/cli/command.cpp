#include "depotwise/server/cli/command.hpp"

#include <charconv>
#include <cmath>

namespace depotwise::server {
namespace {

template <class Number>
std::optional<Number> read_argument(const Arguments& arguments, std::string_view name, const char* kind) {
  const auto text = arguments.text(name);
  if (!text) return std::nullopt;
  Number value{};
  const char* const last = text->data() + text->size();
  const auto [end, error] = std::from_chars(text->data(), last, value);
  if (error != std::errc() || end != last || !std::isfinite(static_cast<double>(value))) {
    throw UsageError(std::string(name) + " must be " + kind + ", not \"" + *text + "\"");
  }
  return value;
}

}  // namespace

void Arguments::add(const std::string& name, std::string value) {
  values_[name].push_back(std::move(value));
}

bool Arguments::has(std::string_view name) const {
  return values_.contains(name);
}

std::vector<std::string> Arguments::all(std::string_view name) const {
  const auto found = values_.find(name);
  return found == values_.end() ? std::vector<std::string>() : found->second;
}

std::optional<std::string> Arguments::text(std::string_view name) const {
  const auto found = values_.find(name);
  if (found == values_.end()) return std::nullopt;
  return found->second.back();
}

std::optional<std::int64_t> Arguments::integer(std::string_view name) const {
  return read_argument<std::int64_t>(*this, name, "a whole number");
}

std::optional<double> Arguments::number(std::string_view name) const {
  return read_argument<double>(*this, name, "a number");
}

}  // namespace depotwise::server
