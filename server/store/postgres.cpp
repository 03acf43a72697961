// The shared database: a pool of connections, and one more that listens for other nodes' news.
#include <algorithm>
#include <atomic>
#include <condition_variable>
#include <thread>

#include "depotwise/server/store/database.hpp"
#include "depotwise/server/store/postgres_session.hpp"

namespace depotwise::server {
namespace {

class ConnectionPool {
 public:
  ConnectionPool(std::string url, std::chrono::milliseconds timeout, std::size_t size)
      : url_(std::move(url)), timeout_(timeout), vacancies_(size) {}

  SessionPtr borrow() {
    std::unique_lock lock(mutex_);
    if (!changed_.wait_for(lock, timeout_, [&] { return vacancies_ > 0 || outage_; })) {
      throw StoreUnavailable("PostgreSQL: every connection is busy");
    }
    // While the server is down one caller at a time tries it, and the others are refused at once.
    if (outage_ && (connecting_ > 0 || vacancies_ == 0)) throw StoreUnavailable(*outage_);
    std::unique_ptr<PostgresSession> session;
    while (!idle_.empty() && !session) {
      if (idle_.back()->usable()) session = std::move(idle_.back());
      idle_.pop_back();
    }
    --vacancies_;
    if (!session) session = connect(lock);
    return {session.release(),
            [this](sql::Session* used) { give_back(static_cast<PostgresSession*>(used)); }};
  }

 private:
  std::unique_ptr<PostgresSession> connect(std::unique_lock<std::mutex>& lock) {
    ++connecting_;
    lock.unlock();
    std::unique_ptr<PostgresSession> session;
    std::optional<std::string> failure;
    try {
      session = std::make_unique<PostgresSession>(url_, timeout_);
    } catch (const std::exception& error) {
      failure = error.what();
    }
    lock.lock();
    --connecting_;
    outage_ = failure;
    if (session) return session;
    ++vacancies_;
    changed_.notify_all();
    throw StoreUnavailable(*failure);
  }

  void give_back(PostgresSession* used) {
    std::unique_ptr<PostgresSession> session(used);
    const bool usable = session->usable();
    const std::lock_guard lock(mutex_);
    ++vacancies_;
    if (usable) {
      outage_.reset();
      idle_.push_back(std::move(session));
      changed_.notify_one();
    } else {
      // The idle connections lead to the same server, and each would cost a timeout to find out.
      outage_ = "PostgreSQL: the connection was lost";
      idle_.clear();
      changed_.notify_all();
    }
  }

  const std::string url_;
  const std::chrono::milliseconds timeout_;
  std::mutex mutex_;
  std::condition_variable changed_;
  std::vector<std::unique_ptr<PostgresSession>> idle_;
  std::size_t vacancies_;
  std::size_t connecting_ = 0;
  std::optional<std::string> outage_;
};

/// Turns notifications into signals. They are lost while it is not connected, so it also raises every signal
/// whenever it starts to listen, and every few seconds whether connected or not.
class NotificationListener {
 public:
  NotificationListener(std::string url, std::chrono::milliseconds timeout)
      : url_(std::move(url)),
        timeout_(timeout),
        thread_([this](const std::stop_token& stop) { run(stop); }) {}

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
    PostgresSession session(url_, timeout_);
    bool hears_jobs = false;
    next_poll_ = Clock::now();
    while (!stop.stop_requested()) {
      if (const bool watched = jobs_watched_; watched != hears_jobs || Clock::now() >= next_poll_) {
        // Repeating LISTEN is harmless, and shows that the connection is alive.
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

  const std::string url_;
  const std::chrono::milliseconds timeout_;
  Signals signals_;
  std::atomic<bool> jobs_watched_ = false;
  Clock::time_point next_poll_;
  std::jthread thread_;
};

class PostgresDatabase final : public Database {
 public:
  PostgresDatabase(const std::string& url, std::chrono::milliseconds timeout, std::size_t connections)
      : Database(/*shared=*/true),
        description_(describe_postgres_url(url)),
        pool_(url, timeout, connections),
        listener_(url, timeout) {}

  SessionPtr session() override { return pool_.borrow(); }

  Subscription subscribe(std::string_view topic, std::function<void()> callback) override {
    return listener_.subscribe(topic, std::move(callback));
  }

  [[nodiscard]] std::string description() const override { return description_; }

 private:
  std::string description_;
  ConnectionPool pool_;
  NotificationListener listener_;
};

}  // namespace

std::unique_ptr<Database> open_postgres(const StoreSettings& settings) {
  return std::make_unique<PostgresDatabase>(settings.location, in_milliseconds(settings.timeout_seconds),
                                            std::max<std::size_t>(settings.connections, 1));
}

}  // namespace depotwise::server
