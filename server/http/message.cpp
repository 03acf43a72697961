#include "depotwise/server/http/message.hpp"

namespace depotwise::server {
namespace {

std::optional<std::string_view> value_named(const NamedValues& values, std::string_view name) {
  for (const auto& value : values) {
    if (value.first == name) return value.second;
  }
  return std::nullopt;
}

}  // namespace

std::string_view HttpRequest::path() const {
  return std::string_view(target).substr(0, target.find('?'));
}

std::string_view HttpRequest::header(std::string_view name) const {
  return value_named(headers, name).value_or("");
}

std::optional<std::string_view> HttpRequest::parameter(std::string_view name) const {
  return value_named(query, name);
}

HttpResponse& HttpResponse::set(std::string name, std::string value) & {
  for (auto& present : headers) {
    if (present.first != name) continue;
    present.second = std::move(value);
    return *this;
  }
  headers.emplace_back(std::move(name), std::move(value));
  return *this;
}

HttpResponse&& HttpResponse::set(std::string name, std::string value) && {
  return std::move(set(std::move(name), std::move(value)));
}

std::string_view HttpResponse::header(std::string_view name) const {
  return value_named(headers, name).value_or("");
}

HttpResponse json_response(std::string body, int status) {
  return {status, json_media_type, std::move(body)};
}

}  // namespace depotwise::server
