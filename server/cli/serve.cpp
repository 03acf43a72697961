#include <semaphore.h>

#include <atomic>
#include <csignal>
#include <cstdlib>
#include <iostream>
#include <thread>

#include <spdlog/spdlog.h>

#include "depotwise/server/cli/commands.hpp"
#include "depotwise/server/cli/key_reloader.hpp"
#include "depotwise/server/cli/summary.hpp"
#include "depotwise/server/config/log.hpp"
#include "depotwise/server/config/variables.hpp"
#include "depotwise/server/http/http_server.hpp"
#include "depotwise/server/http/service.hpp"
#include "depotwise/server/jobs/webhooks.hpp"
#include "depotwise/server/jobs/worker_pool.hpp"
#include "depotwise/server/store/file_lock.hpp"

namespace depotwise::server {
namespace {

/// Posted by each SIGTERM and SIGINT, and by the end of the drain.
sem_t wake_server;

void catch_stop_signals() {
  sem_init(&wake_server, 0, 0);
  struct sigaction action {};
  action.sa_handler = [](int) { sem_post(&wake_server); };
  action.sa_flags = SA_RESTART;
  sigaction(SIGTERM, &action, nullptr);
  sigaction(SIGINT, &action, nullptr);
  // A closed pipe or a file at its size limit is an error of that write, not the end of the server.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
}

void sleep_until_woken() {
  while (sem_wait(&wake_server) != 0) {
  }
}

SettingsSources sources_of(const Arguments& arguments) {
  SettingsSources sources{arguments.text("--config"), [](const char* name) { return std::getenv(name); }};
  for (const std::string name : {"host", "port", "store", "workers", "role"}) {
    if (const auto value = arguments.text("--" + name)) sources.flags[name] = *value;
  }
  return sources;
}

Settings serve_settings(const SettingsSources& sources) {
  try {
    return load_settings(sources);
  } catch (const SettingsError&) {
    // A misspelt variable may be the very cause.
    start_log({});
    warn_of_unknown_variables();
    throw;
  }
}

void print_banner(const Settings& settings, const HttpServer& server) {
  std::cout << "depotwise " DEPOTWISE_VERSION " listening on " << server.bound_url() << '\n';
  if (settings.serves_api()) {
    const std::string url = server.url();
    const std::string curl =
        settings.access.keys.empty() ? "curl -sS " : "curl -sS -H \"Authorization: Bearer $KEY\" ";
    std::cout << "\nThe dashboard is at " << url << "/ and the API's reference at " << url << "/docs\n"
              << "To solve the Shanghai example:\n\n  " << curl << "'" << url << "/v1/examples/shanghai' | "
              << curl << "'" << url << "/v1/jobs?include=result' -H 'Prefer: wait=300' --data-binary @-\n\n"
              << "The answer is long. For the plan alone, add: | jq .result.open\n\n";
  }
  std::cout << std::flush;
}

/// Lets running jobs end while requests are still answered. Another signal cuts that short.
void drain_workers(WorkerPool& workers) {
  const std::jthread drain([&workers] {
    workers.drain();
    sem_post(&wake_server);
  });
  sleep_until_woken();
  workers.interrupt();
}

int serve(const SettingsSources& sources) {
  const Settings settings = serve_settings(sources);
  start_log(settings.log);
  warn_of_unknown_variables();
  catch_stop_signals();
  catch_reload_signal();
  HttpServer server(settings);
  const std::unique_ptr<Store> store = open_store(settings.store);
  if (settings.role != "all" && !store->shared()) {
    throw UsageError("role: \"" + settings.role +
                     "\" needs a store that nodes can share: --store postgresql://...");
  }
  if (settings.jobs.workers == 0 && !store->shared()) {
    spdlog::warn(
        "workers is 0 and no other process can use a SQLite store, so jobs will be queued but not run");
  }
  const WebhookSender webhooks(*store, settings.webhooks);
  MemoryBudget budget(settings);
  WorkerPool workers(*store, settings.jobs, budget);
  Service service(settings, *store, budget, [&workers] { return workers.stats(); });
  const KeyReloader reloader(sources, service.context().keys);
  const std::shared_ptr<void> serving = server.serve(service);

  spdlog::info("listening on {} in the role {}, with {} and the store {}", server.bound_url(), settings.role,
               counted(settings.jobs.workers, "worker"), store->description());
  print_banner(settings, server);
  sleep_until_woken();

  spdlog::info("stopping: running jobs have {} s to end", settings.jobs.drain_seconds);
  service.context().draining = true;
  drain_workers(workers);
  return exit_success;
}

}  // namespace

Command serve_command() {
  return {.name = "serve",
          .summary = "Run the REST service and the dashboard",
          .options = {{"--config", "A TOML file of settings; DEPOTWISE_* variables and flags override it",
                       "FILE"},
                      {"--host", "The address to listen on [127.0.0.1]", "HOST"},
                      {"--port", "The port; 0 takes any free one [8080]", "PORT"},
                      {"--store", "A SQLite file or a postgresql:// URL [depotwise.db]", "STORE"},
                      {"--workers", "How many jobs to solve at once [2]", "N"},
                      {"--role",
                       "api serves requests, worker solves, all does both [all]",
                       "ROLE",
                       {"all", "api", "worker"}}},
          .run = [](const Arguments& arguments) {
            try {
              return serve(sources_of(arguments));
            } catch (const SettingsError& error) {
              throw UsageError(error.what());
            } catch (const StoreInUse& error) {
              throw StoreError(std::string(error.what()) +
                               "; to share a store between processes, use PostgreSQL");
            } catch (const std::invalid_argument& error) {
              throw UsageError(error.what());
            }
          }};
}

}  // namespace depotwise::server
