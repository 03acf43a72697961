#include "depotwise/server/http/metrics.hpp"

#include <prometheus/counter.h>
#include <prometheus/gauge.h>
#include <prometheus/histogram.h>
#include <prometheus/registry.h>
#include <prometheus/text_serializer.h>
#include <sys/resource.h>
#include <unistd.h>

#include <fstream>
#include <map>
#include <tuple>

namespace depotwise::server {
namespace {

/// Values that are read at each scrape.
class Readings {
 public:
  void gauge(const std::string& name, const std::string& help, double value,
             const prometheus::Labels& labels = {}) {
    prometheus::BuildGauge().Name(name).Help(help).Register(registry_).Add(labels).Set(value);
  }

  void counter(const std::string& name, const std::string& help, double value) {
    prometheus::BuildCounter().Name(name).Help(help).Register(registry_).Add({}).Increment(value);
  }

  [[nodiscard]] std::string text() const {
    return prometheus::TextSerializer().Serialize(registry_.Collect());
  }

 private:
  prometheus::Registry registry_;
};

void read_store(Readings& readings, const StoreCounts& counts) {
  const std::map<std::string, std::size_t> jobs = {{"queued", counts.queued},
                                                   {"running", counts.running},
                                                   {"succeeded", counts.succeeded},
                                                   {"failed", counts.failed},
                                                   {"cancelled", counts.cancelled}};
  for (const auto& [state, count] : jobs) {
    readings.gauge("depotwise_jobs", "Jobs in the store.", count, {{"state", state}});
  }
  readings.gauge("depotwise_queue_depth", "Jobs and parts of jobs that wait for a worker.",
                 counts.waiting_tasks);
  readings.gauge("depotwise_tasks_running", "Jobs and parts of jobs that a worker holds.",
                 counts.running_tasks);
  readings.gauge("depotwise_oldest_queued_seconds", "The age of the oldest queued job.",
                 counts.oldest_queued_seconds);
  readings.gauge("depotwise_webhooks_pending", "Webhooks that are yet to be delivered.",
                 counts.pending_webhooks);
}

void read_workers(Readings& readings, const WorkerStats& stats) {
  readings.gauge("depotwise_workers", "Workers in this process.", stats.workers);
  readings.gauge("depotwise_workers_busy", "Workers in this process that are solving.", stats.busy);
  readings.counter("depotwise_solver_attempts_total", "Solver processes started.", stats.attempts);
  readings.counter("depotwise_solver_crashes_total", "Solver processes that died.", stats.crashes);
  readings.counter("depotwise_solver_seconds_total", "Time spent in attempts that have ended.",
                   stats.busy_seconds);
}

void read_process(Readings& readings) {
  double mapped_pages = 0;
  double resident_pages = 0;
  std::ifstream("/proc/self/statm") >> mapped_pages >> resident_pages;
  readings.gauge("process_resident_memory_bytes", "Resident memory of the server, without its solvers.",
                 resident_pages * sysconf(_SC_PAGESIZE));
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  const auto seconds = [](const timeval& time) { return time.tv_sec + time.tv_usec / 1e6; };
  readings.counter("process_cpu_seconds_total", "Processor time of the server, without its solvers.",
                   seconds(usage.ru_utime) + seconds(usage.ru_stime));
  readings.gauge("depotwise_build_info", "Always 1.", 1, {{"version", DEPOTWISE_VERSION}});
}

}  // namespace

struct Metrics::Requests {
  struct Series {
    prometheus::Counter* count = nullptr;
    prometheus::Histogram* duration = nullptr;
  };

  prometheus::Registry registry;
  prometheus::Family<prometheus::Counter>& counts = prometheus::BuildCounter()
                                                        .Name("depotwise_http_requests_total")
                                                        .Help("Requests answered.")
                                                        .Register(registry);
  prometheus::Family<prometheus::Histogram>& durations =
      prometheus::BuildHistogram()
          .Name("depotwise_http_request_duration_seconds")
          .Help("Time from a request's headers to its answer, any wait it asked for included.")
          .Register(registry);
  /// Spares each request the cost of building and hashing its labels.
  std::map<std::tuple<int, std::string_view, std::string_view>, Series> series;
};

Metrics::Metrics() : requests_(std::make_unique<Requests>()) {}

Metrics::~Metrics() = default;

void Metrics::count_request(std::string_view method, std::string_view route, int status, double seconds) {
  Requests::Series& series = requests_->series[{status, method, route}];
  if (!series.count) {
    prometheus::Labels labels = {{"method", std::string(method)}, {"route", std::string(route)}};
    series.duration = &requests_->durations.Add(
        labels, prometheus::Histogram::BucketBoundaries{0.001, 0.005, 0.02, 0.1, 0.5, 2, 10, 60});
    labels["status"] = std::to_string(status);
    series.count = &requests_->counts.Add(labels);
  }
  series.count->Increment();
  series.duration->Observe(seconds);
}

std::string Metrics::render(const std::optional<StoreCounts>& counts, const WorkerStats& workers,
                            const MemoryBudget& memory) const {
  Readings readings;
  readings.gauge("depotwise_store_up", "Whether the store answered this scrape.", counts.has_value());
  if (counts) read_store(readings, *counts);
  read_workers(readings, workers);
  read_process(readings);
  readings.gauge("depotwise_memory_budget_bytes", "What requests and solvers may hold together.",
                 memory.capacity());
  readings.gauge("depotwise_memory_held_bytes", "What they hold, by estimate or measurement.", memory.held());
  readings.gauge("depotwise_http_connections", "Open connections.", connections.load());
  return readings.text() + prometheus::TextSerializer().Serialize(requests_->registry.Collect());
}

}  // namespace depotwise::server
