#include "depotwise/server/cli/key_reloader.hpp"

#include <semaphore.h>
#include <spdlog/spdlog.h>

#include <csignal>

namespace depotwise::server {
namespace {

sem_t reload_asked;

void reload_keys(const SettingsSources& sources, KeyRing& keys) try {
  const std::vector<ApiKey> found = load_settings(sources).access.keys;
  keys.replace(found);
  if (found.empty() && keys.required()) {
    spdlog::warn("API keys reloaded: there are none, so every client is refused");
  } else {
    spdlog::info("API keys reloaded: {} in all", found.size());
  }
} catch (const std::exception& error) {
  spdlog::error("the API keys stay as they were: {}", error.what());
}

}  // namespace

void catch_reload_signal() {
  sem_init(&reload_asked, 0, 0);
  struct sigaction action {};
  action.sa_handler = [](int) { sem_post(&reload_asked); };
  action.sa_flags = SA_RESTART;
  sigaction(SIGHUP, &action, nullptr);
}

KeyReloader::KeyReloader(SettingsSources sources, KeyRing& keys)
    : thread_([given = std::move(sources), &keys](const std::stop_token& stop) {
        const std::stop_callback on_stop(stop, [] { sem_post(&reload_asked); });
        while (!stop.stop_requested()) {
          if (sem_wait(&reload_asked) == 0 && !stop.stop_requested()) reload_keys(given, keys);
        }
      }) {}

}  // namespace depotwise::server
