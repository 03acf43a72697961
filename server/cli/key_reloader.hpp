// Reads the API keys again at each SIGHUP.
#pragma once

#include <thread>

#include "depotwise/server/config/settings.hpp"

namespace depotwise::server {

/// From now on SIGHUP does not end the process, and is remembered until there is a KeyReloader.
void catch_reload_signal();

/// One at a time. If the settings have become wrong, it says so in the log and leaves the keys as they are.
class KeyReloader {
 public:
  KeyReloader(SettingsSources sources, KeyRing& keys);

 private:
  std::jthread thread_;
};

}  // namespace depotwise::server
