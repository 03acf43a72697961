// Threads for what the event loop must not do: wait for the store, or compute. Parties take turns at them,
// and none may have them all. Every call is made on the event loop.
#pragma once

#include <boost/asio/post.hpp>
#include <boost/asio/thread_pool.hpp>
#include <cstdint>
#include <functional>
#include <list>
#include <map>

#include "depotwise/server/http/asio.hpp"
#include "depotwise/server/http/work.hpp"

namespace depotwise::server::net {

class WorkPool {
 public:
  struct Shape {
    std::size_t threads = 0;
    std::size_t threads_of_party = 0;
    Clock::duration patience{};
    std::size_t waiters_of_party = SIZE_MAX;  ///< Each holds a connection, which cannot be evicted.
  };

  WorkPool(const Loop& loop, const Shape& shape) : loop_(loop), shape_(shape), threads_(shape.threads) {}

  /// Runs `task` once there is a thread and the memory for `work`, resumes on the loop and rethrows what it
  /// threw. It is dropped, and the answer is false, if its party has too much waiting, or if the work is
  /// abandoned or the pool's patience runs out first: so a stalled store cannot make every client wait in
  /// line for its timeout.
  Task<bool> run(Work& work, const std::function<void()>& task);

  /// Drops the work that has been abandoned, and starts what has found room since the last call.
  void sweep();

  /// Destroys what would take the event loop too long to.
  void discard(std::shared_ptr<void> object) {
    asio::post(threads_, [object = std::move(object)] {});
  }

 private:
  struct Waiter {
    Work& work;
    Timer timer;
    bool started = false;
  };

  struct Party {
    std::list<Waiter*> waiting;
    std::size_t present = 0;  ///< Tasks, in any state.
    std::size_t running = 0;
    std::uint64_t last_turn = 0;
  };

  Task<bool> wait_for_turn(Party& party, Work& work);
  bool try_start(Party& party, Work& work);
  bool start_next();

  Loop loop_;
  Shape shape_;
  asio::thread_pool threads_;
  std::map<std::string, Party> parties_;
  std::size_t running_ = 0;
  std::uint64_t turns_ = 0;
};

}  // namespace depotwise::server::net
