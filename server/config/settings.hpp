// Everything that `depotwise serve` can be told. config/depotwise.toml explains each setting.
#pragma once

#include <cstddef>
#include <functional>
#include <map>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#include "depotwise/api/limits.hpp"
#include "depotwise/api/tables/import.hpp"
#include "depotwise/server/config/api_keys.hpp"
#include "depotwise/server/config/job_settings.hpp"
#include "depotwise/server/config/store_settings.hpp"

namespace depotwise::server {

struct AccessSettings {
  std::vector<ApiKey> keys;
  bool allow_anonymous = false;
  std::vector<std::string> allowed_hosts;
  std::vector<std::string> cors_origins;
  bool public_metrics = true;
};

struct TlsSettings {
  std::string certificate;
  std::string private_key;

  [[nodiscard]] bool enabled() const { return !certificate.empty(); }
};

struct HttpLimits {
  std::size_t body_bytes = std::size_t{128} << 20;
  std::size_t buffered_bytes = std::size_t{1} << 30;
  std::size_t memory_mb = 0;  ///< Of requests and solvers together; 0 is most of what there is.
  std::size_t header_bytes = 32 << 10;
  std::size_t connections = 4096;
  double idle_seconds = 75;
  double transfer_seconds = 15;
  std::size_t wait_seconds = 300;
  std::size_t queued_jobs = 10'000;
  std::size_t queued_jobs_per_key = 1'000;
};

struct LogSettings {
  std::string level = "info";
  std::string format = "auto";
};

struct Settings {
  std::string host = "127.0.0.1";
  std::size_t port = 8080;
  std::string role = "all";
  StoreSettings store;
  AccessSettings access;
  TlsSettings tls;
  HttpLimits limits;
  api::Limits request_limits;
  api::ImportOptions import_limits;
  WorkerSettings jobs;
  WebhookSettings webhooks;
  LogSettings log;

  [[nodiscard]] bool serves_api() const { return role != "worker"; }
};

/// Names the setting, where it was given and what is wrong with it.
class SettingsError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Each source beats the ones above it.
struct SettingsSources {
  std::optional<std::string> file;  ///< A path. Without one, that in DEPOTWISE_CONFIG, if any.
  std::function<const char*(const char*)> environment;
  std::map<std::string, std::string> flags;  ///< By the setting's name.
};

/// Throws SettingsError.
Settings load_settings(const SettingsSources& sources);

}  // namespace depotwise::server
