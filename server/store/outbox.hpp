// The webhooks that are owed. One is posted in the same transaction that ends its job, so none is lost.
#pragma once

#include <chrono>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>

#include "depotwise/server/store/store.hpp"

namespace depotwise::server {

class Database;

struct Delivery {
  std::int64_t attempt = 0;  ///< From 1.
  std::string url;
  JobPtr job;
};

class Outbox {
 public:
  explicit Outbox(Database& database) : database_(database) {}

  /// The webhook that has been due longest. It falls due again after `term`, unless it is settled or
  /// postponed.
  std::optional<Delivery> claim(std::chrono::milliseconds term);

  /// Records on its job that the webhook was delivered or, with a failure, given up.
  void settle(const Delivery& delivery, const std::optional<std::string>& failure = {});

  /// Has no effect if the webhook has been claimed again since.
  void postpone(const Delivery& delivery, std::chrono::milliseconds pause, const std::string& failure);

  /// Calls back, as Store::watch does, when a webhook may have been posted.
  [[nodiscard]] Subscription watch(std::function<void()> callback);

 private:
  Database& database_;
};

}  // namespace depotwise::server
