// How the ranks of one solve reach each other. The program supplies MPI, and the tests supply threads.
#pragma once

#include <algorithm>
#include <chrono>
#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <thread>

namespace depotwise {

struct Parcel {
  std::size_t rank = 0;  ///< That it goes to, or came from.
  std::string bytes;
};

/// Threads may call it at once. Parcels from one rank to another arrive in the order of their sending.
class Transport {
 public:
  virtual ~Transport() = default;

  [[nodiscard]] virtual std::size_t ranks() const = 0;

  /// Returns once all are on their way, which may be only when their ranks receive.
  virtual void send(std::span<const Parcel> parcels) = 0;

  /// Nothing if no parcel has arrived.
  virtual std::optional<Parcel> receive() = 0;
};

/// The pauses of one wait. MPI's own waits keep a core busy for as long as they last, but on a virtual
/// machine a core that has slept can take milliseconds to wake. So these yield at first, and then sleep for a
/// small share of the time waited so far.
class Backoff {
 public:
  void pause() const {
    using namespace std::chrono_literals;
    const Clock::duration waited = Clock::now() - start_;
    if (waited < 50ms) return std::this_thread::yield();
    std::this_thread::sleep_for(std::min<Clock::duration>(waited / 32, 2ms));
  }

 private:
  using Clock = std::chrono::steady_clock;

  Clock::time_point start_ = Clock::now();
};

}  // namespace depotwise
