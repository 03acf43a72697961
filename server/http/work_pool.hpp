// Threads for what the event loop must not do: wait for the store, or compute.
#pragma once

#include <boost/asio/thread_pool.hpp>
#include <functional>

#include "depotwise/server/http/asio.hpp"

namespace depotwise::server::net {

class WorkPool {
 public:
  WorkPool(std::size_t threads, Clock::duration patience) : threads_(threads), patience_(patience) {}

  /// Runs `work` on one of the threads, resumes on the loop and rethrows what it threw. Work that has queued
  /// for longer than the pool's patience is dropped, and the answer is false: so a stalled store cannot make
  /// every client wait in line for its timeout.
  Task<bool> run(const std::function<void()>& work);

 private:
  asio::thread_pool threads_;
  Clock::duration patience_;
};

}  // namespace depotwise::server::net
