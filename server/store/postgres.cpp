// The shared database: a pool of connections, and one more that listens for other nodes' news.
#include <algorithm>
#include <atomic>
#include <thread>

#include "depotwise/server/store/database.hpp"
#include "depotwise/server/store/postgres_pool.hpp"

namespace depotwise::server {
namespace {

/// Turns notifications into signals. They are lost while it is not connected, so it also raises every signal
/// whenever it starts to listen, and every few seconds whether connected or not.
class NotificationListener {
 public:
  explicit NotificationListener(PostgresAddress& address)
      : address_(address), thread_([this](const std::stop_token& stop) { run(stop); }) {}

  Subscription subscribe(std::string_view topic, std::function<void()> callback) {
    if (topic.starts_with(topic::job_prefix)) jobs_watched_ = true;
    return signals_.subscribe(topic, std::move(callback));
  }

 private:
  using Clock = std::chrono::steady_clock;
  static constexpr std::chrono::milliseconds tick{100};
  static constexpr std::chrono::seconds poll_period{5};

  void run(const std::stop_token& stop) {
    while (!stop.stop_requested()) {
      try {
        listen(stop);
      } catch (const StoreError&) {
        for (int pause = 0; pause < 5 && !stop.stop_requested(); ++pause) std::this_thread::sleep_for(tick);
        if (Clock::now() >= next_poll_) raise_all();
      }
    }
  }

  void listen(const std::stop_token& stop) {
    PostgresSession session(address_);
    bool hears_jobs = false;
    next_poll_ = Clock::now();
    while (!stop.stop_requested()) {
      if (const bool watched = jobs_watched_; watched != hears_jobs || Clock::now() >= next_poll_) {
        // Repeating this is harmless, and shows that the server is alive and has not been demoted.
        if (session.integer("SELECT 1 WHERE current_setting('transaction_read_only') = 'on'")) {
          throw StoreUnavailable("PostgreSQL: the server no longer takes writes");
        }
        session.script(std::string("LISTEN ") + work_channel);
        if (watched) session.script(std::string("LISTEN ") + job_channel);
        hears_jobs = watched;
        raise_all();
      }
      for (const auto& topic : session.notifications(tick)) signals_.raise(topic);
    }
  }

  void raise_all() {
    signals_.raise_all();
    next_poll_ = Clock::now() + poll_period;
  }

  PostgresAddress& address_;
  Signals signals_;
  std::atomic<bool> jobs_watched_ = false;
  Clock::time_point next_poll_;
  std::jthread thread_;
};

class PostgresDatabase final : public Database {
 public:
  explicit PostgresDatabase(const StoreSettings& settings)
      : Database(settings, /*shared=*/true),
        address_(settings.location, in_milliseconds(settings.timeout_seconds)),
        pool_(address_, std::max<std::size_t>(settings.connections, 1)),
        listener_(address_) {}

  SessionPtr session() override { return pool_.borrow(); }

  Subscription subscribe(std::string_view topic, std::function<void()> callback) override {
    return listener_.subscribe(topic, std::move(callback));
  }

  [[nodiscard]] std::string description() const override { return address_.description(); }

 private:
  PostgresAddress address_;
  ConnectionPool pool_;
  NotificationListener listener_;
};

}  // namespace

std::unique_ptr<Database> open_postgres(const StoreSettings& settings) {
  return std::make_unique<PostgresDatabase>(settings);
}

}  // namespace depotwise::server
