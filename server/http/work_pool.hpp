// Threads for what the event loop must not do: wait for the store, or compute.
#pragma once

#include <boost/asio/thread_pool.hpp>
#include <functional>

#include "depotwise/server/http/asio.hpp"

namespace depotwise::server::net {

class WorkPool {
 public:
  WorkPool(std::size_t threads, Clock::duration patience) : threads_(threads), patience_(patience) {}

  /// Runs `work` on one of the threads, and resumes on the loop. Rethrows what it throws.
  Task<> run(const std::function<void()>& work);

  /// The same, unless the work has to queue for longer than the pool's patience: then it is dropped and the
  /// answer is false. This is what keeps a stalled store from making every client wait in line for its
  /// timeout.
  Task<bool> run_unless_stale(const std::function<void()>& work);

 private:
  asio::thread_pool threads_;
  Clock::duration patience_;
};

}  // namespace depotwise::server::net
