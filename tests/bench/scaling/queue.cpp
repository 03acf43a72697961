// The queue's own speed, with no solver behind it. scaling.py runs it on three empty stores of one kind.
#include "depotwise/server/store/queue.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <atomic>
#include <thread>

#include "depotwise/server/store/database.hpp"

namespace {

using namespace depotwise::server;
using namespace std::chrono_literals;
using Clock = std::chrono::steady_clock;

constexpr int stored_jobs = 100'000;
constexpr int timed_claims = 500;
constexpr int clients = 8;

const Submission typical_job{
    .owner = "ann", .request = std::string(2000, 'q'), .max_queued = 10 * stored_jobs};
const std::string typical_result(4000, 'r');
const Report typical_report{.progress = R"({"phase":"searching","generation":4,"objective":-480112.5})",
                            .checkpoint = Checkpoint{std::string(1000, 'c'), -480112.5}};

/// A store that already holds `count` jobs in this state, among ten owners.
std::unique_ptr<Store> filled_store(const std::string& location, int count, std::string_view state) {
  const StoreSettings settings{.location = location, .connections = clients, .timeout_seconds = 600};
  open_store(settings);
  open_database(settings)->session()->script(fmt::format(R"(
      WITH RECURSIVE numbers (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM numbers WHERE n < {0})
      INSERT INTO jobs (number, id, owner, state, created_at, finished_at, body_hash)
      SELECT n, 'job' || n, 'owner' || n % 10, '{1}', n, CASE WHEN '{1}' <> 'queued' THEN n END, '' FROM numbers;
      INSERT INTO documents (job, name, bytes) SELECT number, 'request', '{2}' FROM jobs;
      INSERT INTO tasks (job, part, owner) SELECT number, -1, owner FROM jobs WHERE state = 'queued';
      INSERT INTO owners (name) SELECT DISTINCT owner FROM jobs;
      UPDATE depotwise_store SET last_job = {0})",
                                                         count, state, std::string(200, 'q')));
  return open_store(settings);
}

double time_one_claim(Store& store) {
  store.submit({.owner = "ann", .request = std::string(200, 'q')});
  const auto start = Clock::now();
  const auto task = store.queue().claim(1h);
  const std::chrono::duration<double, std::milli> taken = Clock::now() - start;
  store.queue().finish(task.value().lease, {}, typical_result, JobState::succeeded);
  return taken.count();
}

/// Calls a second, of all clients together. `step` gets its client's number.
double rate_of(const std::function<void(int)>& step) {
  constexpr auto period = 4s;
  const auto until = Clock::now() + period;
  std::atomic<int> steps = 0;
  std::vector<std::jthread> threads;
  threads.reserve(clients);
  for (int client = 0; client < clients; ++client) {
    threads.emplace_back([&, client] {
      for (; Clock::now() < until; ++steps) step(client);
    });
  }
  threads.clear();
  return 1.0 * steps / period.count();
}

void measure_rates(Store& store) {
  Queue& queue = store.queue();
  fmt::print("  jobs submitted, claimed and finished: {:.0f} a second\n", rate_of([&](int) {
               store.submit(typical_job);
               std::optional<Task> task;
               while (!task) task = queue.claim(1h);
               queue.load(*task);
               queue.finish(task->lease, typical_report, typical_result, JobState::succeeded);
             }));
  std::vector<Lease> leases;
  while (leases.size() < clients) {
    store.submit(typical_job);
    leases.push_back(queue.claim(1h).value().lease);
  }
  fmt::print("  leases renewed, with progress and a plan: {:.0f} a second\n",
             rate_of([&](int client) { queue.renew(leases[client], 1h, typical_report); }));
}

}  // namespace

int main(int argc, char** argv) {
  if (argc != 4) return 2;
  struct Case {
    std::string name;
    std::unique_ptr<Store> store;
    std::vector<double> times;
  };
  std::vector<Case> cases;
  cases.push_back({"100 ended jobs", filled_store(argv[1], 100, "succeeded")});
  cases.push_back({"100,000 ended jobs", filled_store(argv[2], stored_jobs, "succeeded")});
  cases.push_back({"100,000 queued jobs", filled_store(argv[3], stored_jobs, "queued")});
  // In turns, so that whatever else the machine does falls on all alike.
  for (int claim = 0; claim < timed_claims; ++claim) {
    for (auto& each : cases) each.times.push_back(time_one_claim(*each.store));
  }
  for (auto& each : cases) {
    std::sort(each.times.begin(), each.times.end());
    const double median = each.times[timed_claims / 2];
    fmt::print("  median claim beside {}: {:.2f} ms ({:.2f} x)\n", each.name, median,
               median / cases[0].times[timed_claims / 2]);
  }
  measure_rates(*cases[1].store);
}
