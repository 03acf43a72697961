// How jobs are run and kept. The names are those of the configuration file.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

namespace depotwise::server {

struct WorkerSettings {
  std::size_t workers = 2;               ///< Solves at once in this process. With 0 it only keeps house.
  std::size_t threads = 0;               ///< The most that one solve may use; 0 is every core.
  std::size_t running_jobs_per_key = 0;  ///< On all nodes together; 0 is any number.
  std::size_t memory_limit_mb = 8192;    ///< Of one solve.
  double time_limit_seconds = 3600;      ///< Of one attempt, whatever the request asks for.
  std::size_t max_attempts = 3;          ///< A job fails when its solver has died this many times,
  std::size_t max_interruptions = 100;   ///< or when the server that ran it has vanished this many times.
  double lease_seconds = 30;             ///< A worker silent for this long loses its job to another.
  double stop_grace_seconds = 1.7;       ///< A solver that is told to stop is killed after this long.
  double drain_seconds = 20;             ///< How long running jobs may go on after SIGTERM.
  double retention_days = 30;            ///< How long a job is kept after it ends; 0 is for ever.
  /// A command that starts a program on several ranks, such as {"mpirun", "-n", "4"}. Empty for none.
  std::vector<std::string> launcher;
  std::size_t launcher_min_size = 10'000'000;  ///< The lanes × products × scenarios of a job that it runs.
};

struct WebhookSettings {
  /// Each "host" (any port) or "host:port". With none, webhooks are refused.
  std::vector<std::string> allowed_hosts;
  std::string secret;  ///< Signs each delivery. Needed when any host is allowed.
  std::size_t max_attempts = 12;
  double retry_seconds = 5;  ///< The first pause. Each is twice the last, up to an hour.
  double timeout_seconds = 10;
};

}  // namespace depotwise::server
