// Tells a solver that ran out of memory from one that crashed, which alone is worth another attempt.
#pragma once

#include <chrono>
#include <cstdint>
#include <string>
#include <string_view>

namespace depotwise::server {

class OutOfMemoryWatch {
 public:
  /// `counters` is where the kernel counts its kills.
  explicit OutOfMemoryWatch(std::string counters = "/proc/vmstat");

  /// Call it while the solver lives, so that the kernel's earlier victims are not taken for it.
  void still_alive();

  /// `ending` is what ChildProcess::end said.
  [[nodiscard]] bool explains(std::string_view ending) const;

 private:
  std::string counters_;
  std::uint64_t kills_;        ///< The kernel's count, when it was last read,
  std::uint64_t older_kills_;  ///< and the time before: a process takes a moment to die.
  std::chrono::steady_clock::time_point read_at_ = std::chrono::steady_clock::now();
};

}  // namespace depotwise::server
