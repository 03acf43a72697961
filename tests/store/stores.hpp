// A fixture that runs each test on an empty store of each kind.
#pragma once

#include <gmock/gmock.h>

#include <atomic>
#include <chrono>
#include <cstdio>
#include <filesystem>
#include <thread>

#include "depotwise/server/store/database.hpp"
#include "depotwise/server/store/outbox.hpp"
#include "depotwise/server/store/queue.hpp"

namespace depotwise::server {

using namespace std::chrono_literals;

inline constexpr std::chrono::milliseconds long_term = 1h;
inline constexpr std::chrono::milliseconds expired_term = -1s;

template <class Condition>
bool eventually(const Condition& condition) {
  const auto deadline = std::chrono::steady_clock::now() + 60s;
  while (!condition()) {
    if (std::chrono::steady_clock::now() > deadline) return false;
    std::this_thread::sleep_for(2ms);
  }
  return true;
}

template <class Work>
void on_threads(int count, const Work& work) {
  std::vector<std::jthread> threads;
  threads.reserve(count);
  for (int index = 0; index < count; ++index) threads.emplace_back(work);
}

/// The URL of an emptied database in a private cluster, which starts on first use and ends with this process.
inline std::string empty_postgres() {
  static const std::unique_ptr<std::FILE, int (*)(std::FILE*)> cluster(
      ::popen("/usr/bin/python3 '" DEPOTWISE_SOURCE_DIR "/tests/e2e/postgres.py'", "re"), ::pclose);
  static const std::string url = [] {
    std::string line;
    for (int letter = 0; (letter = std::fgetc(cluster.get())) != '\n'; line += static_cast<char>(letter)) {
      if (letter == EOF) throw std::runtime_error("PostgreSQL did not start");
    }
    return line;
  }();
  static const auto database = open_postgres({.location = url, .timeout_seconds = 60});
  database->session()->script("DROP SCHEMA IF EXISTS depotwise CASCADE");
  return url;
}

class ScratchFolder {
 public:
  ScratchFolder() { std::filesystem::create_directory(path_); }
  ~ScratchFolder() { std::filesystem::remove_all(path_); }

  std::string operator/(const char* name) const { return path_ / name; }

 private:
  std::filesystem::path path_ = std::filesystem::temp_directory_path() / ("depotwise-" + new_job_id());
};

class EachDatabase : public testing::TestWithParam<std::string> {
 protected:
  ScratchFolder folder;
  StoreSettings settings{.location = GetParam() == "sqlite" ? folder / "jobs.db" : empty_postgres(),
                         .timeout_seconds = 60};
};

class EachStore : public EachDatabase {
 protected:
  std::string submit(const std::string& owner = "ann", const std::string& request = "{}") {
    return store->submit({.owner = owner, .request = request}).job->id;
  }

  Queue& queue() { return store->queue(); }
  std::optional<Task> try_claim(std::chrono::milliseconds term = long_term, std::size_t max_running = 0) {
    auto task = queue().claim(term, max_running);
    if (task) {
      EXPECT_TRUE(queue().load(*task));
    }
    return task;
  }
  Task claim(std::chrono::milliseconds term = long_term) { return try_claim(term).value(); }
  bool finish(const Task& task, std::string_view output = "done") {
    return queue().finish(task.lease, {}, output, JobState::succeeded);
  }
  JobState state_of(const std::string& id) { return store->find("ann", id)->state; }

  void reopen() {
    store.reset();
    store = open_store(settings);
  }

  std::unique_ptr<Store> store = open_store(settings);
};

#define DEPOTWISE_ON_EACH_DATABASE(suite)                                      \
  INSTANTIATE_TEST_SUITE_P(Each, suite, testing::Values("sqlite", "postgres"), \
                           [](const auto& test) { return test.param; })

}  // namespace depotwise::server
