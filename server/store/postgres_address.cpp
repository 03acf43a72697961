#include "depotwise/server/store/postgres_address.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>

#include "depotwise/server/lazy/libpq.hpp"
#include "depotwise/server/store/errors.hpp"

namespace depotwise::server {
namespace {

std::map<std::string, std::string> options_in(const std::string& url) {
  const std::unique_ptr<PQconninfoOption, void (*)(PQconninfoOption*)> options(
      PQconninfoParse(url.c_str(), nullptr), PQconninfoFree);
  // libpq's own message would repeat the URL, password and all.
  if (!options) {
    throw StoreError(
        "the store's URL is not of the form postgresql://user:password@host:port/database?option=value, with "
        "known options and with special characters percent-encoded");
  }
  std::map<std::string, std::string> given;
  for (const auto* option = options.get(); option->keyword != nullptr; ++option) {
    if (option->val != nullptr) given[option->keyword] = option->val;
  }
  if (given["host"].find('@') != std::string::npos && !given["user"].empty()) {
    throw StoreError("the store's URL has an @ in its user or password: write it as %40");
  }
  return given;
}

/// An empty item stands for the default, so it keeps its place.
std::vector<std::string> items_of(std::string_view list) {
  std::vector<std::string> items(1);
  for (const char letter : list) {
    if (letter == ',') {
      items.emplace_back();
    } else {
      items.back() += letter;
    }
  }
  return items;
}

std::string list_from(std::vector<std::string> items, std::size_t first) {
  std::rotate(items.begin(), items.begin() + static_cast<std::ptrdiff_t>(first % items.size()), items.end());
  return fmt::format("{}", fmt::join(items, ","));
}

}  // namespace

PostgresAddress::PostgresAddress(std::string url, std::chrono::milliseconds timeout)
    : url_(std::move(url)), timeout_(timeout) {
  auto given = options_in(url_);
  description_ = fmt::format("postgresql://{}{}{}{}{}/{}", given["user"], given["user"].empty() ? "" : "@",
                             given["host"], given["port"].empty() ? "" : ":", given["port"], given["dbname"]);
  hosts_ = items_of(given["host"]);
  host_addresses_ = items_of(given["hostaddr"]);
  ports_ = items_of(given["port"]);
}

PostgresConnection PostgresAddress::connect() {
  const std::size_t first = first_;
  const std::string seconds = fmt::to_string(std::chrono::ceil<std::chrono::seconds>(timeout_).count());
  const std::string hosts = list_from(hosts_, first);
  const std::string host_addresses = list_from(host_addresses_, first);
  const std::string ports = list_from(ports_, first);
  // The URL overrides the keywords before it, and not those after, unless they are empty.
  const std::array<const char*, 9> keywords{"fallback_application_name",
                                            "target_session_attrs",
                                            "connect_timeout",
                                            "dbname",
                                            "client_encoding",
                                            "host",
                                            "hostaddr",
                                            "port",
                                            nullptr};
  const std::array<const char*, 9> values{"depotwise", "read-write",  seconds.c_str(),        url_.c_str(),
                                          "UTF8",      hosts.c_str(), host_addresses.c_str(), ports.c_str(),
                                          nullptr};
  // Only the blocking call moves on from a host, or from one of a name's addresses, that stays silent.
  PostgresConnection connection(PQconnectdbParams(keywords.data(), values.data(), 1), PQfinish);
  if (PQstatus(connection.get()) != CONNECTION_OK) return connection;
  for (std::size_t index = 0; index < hosts_.size(); ++index) {
    const std::string& port = ports_[index % ports_.size()];
    if (hosts_[index] == PQhost(connection.get()) && (port.empty() || port == PQport(connection.get()))) {
      first_ = index;
    }
  }
  return connection;
}

}  // namespace depotwise::server
