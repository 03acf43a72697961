#include "depotwise/server/store/postgres_pool.hpp"

namespace depotwise::server {
namespace {

/// After a refusal the pool makes do for this long with the connections that it has.
constexpr std::chrono::seconds pause_after_refusal{2};
/// A connection left unused for this long is closed, as another node may need its place.
constexpr std::chrono::seconds longest_idle{10};

}  // namespace

SessionPtr ConnectionPool::borrow() {
  const auto deadline = Clock::now() + address_.timeout();
  std::unique_lock lock(mutex_);
  std::unique_ptr<PostgresSession> session;
  while (!session) {
    if (!changed_.wait_until(lock, deadline, [&] { return outage_ || !idle_.empty() || may_connect(); })) {
      throw StoreUnavailable("PostgreSQL: every connection is busy");
    }
    // While the server is down one caller at a time tries it, and the others are refused at once.
    if (outage_ && (connecting_ > 0 || lent_ == size_)) throw StoreUnavailable(*outage_);
    session = take_idle();
    if (!session && (outage_ || may_connect())) session = connect(lock);
  }
  ++lent_;
  return {session.release(), [this](sql::Session* used) { give_back(static_cast<PostgresSession*>(used)); }};
}

std::unique_ptr<PostgresSession> ConnectionPool::take_idle() {
  while (!idle_.empty()) {
    auto session = std::move(idle_.back().session);
    idle_.pop_back();
    if (session->usable()) return session;
  }
  return nullptr;
}

bool ConnectionPool::may_connect() const {
  const std::size_t in_use = lent_ + connecting_;
  return in_use == 0 || (in_use < size_ && Clock::now() > refused_at_ + pause_after_refusal);
}

std::unique_ptr<PostgresSession> ConnectionPool::connect(std::unique_lock<std::mutex>& lock) {
  ++connecting_;
  lock.unlock();
  std::unique_ptr<PostgresSession> session;
  std::string failure;
  try {
    session = std::make_unique<PostgresSession>(address_);
  } catch (const std::exception& error) {
    failure = error.what();
  }
  lock.lock();
  --connecting_;
  changed_.notify_all();
  if (session) {
    outage_.reset();
  } else if (outage_ || lent_ + connecting_ + idle_.size() == 0) {
    outage_ = failure;
    throw StoreUnavailable(failure);
  } else {
    refused_at_ = Clock::now();
  }
  return session;
}

void ConnectionPool::give_back(PostgresSession* used) {
  std::unique_ptr<PostgresSession> session(used);
  const bool usable = session->usable();
  const auto now = Clock::now();
  const std::lock_guard lock(mutex_);
  --lent_;
  if (usable) {
    outage_.reset();
    idle_.push_back({std::move(session), now});
    if (now > idle_.front().since + longest_idle) idle_.pop_front();
    changed_.notify_one();
  } else {
    // The idle connections lead to the same server, and each would cost a timeout to find out.
    outage_ = "PostgreSQL: the connection was lost";
    idle_.clear();
    changed_.notify_all();
  }
}

}  // namespace depotwise::server
