#include "depotwise/server/jobs/out_of_memory.hpp"

#include <fstream>
#include <string>
#include <utility>

namespace depotwise::server {
namespace {

/// The processes that the kernel has killed for want of memory, whether the machine's or a container's.
std::uint64_t kernel_memory_kills(const std::string& path) {
  std::ifstream counters(path);
  std::uint64_t count = 0;
  for (std::string name; counters >> name >> count;) {
    if (name == "oom_kill") return count;
  }
  return 0;
}

}  // namespace

OutOfMemoryWatch::OutOfMemoryWatch(std::string counters)
    : counters_(std::move(counters)), kills_(kernel_memory_kills(counters_)), older_kills_(kills_) {}

void OutOfMemoryWatch::still_alive() {
  const auto now = std::chrono::steady_clock::now();
  if (now < read_at_ + std::chrono::seconds(5)) return;
  older_kills_ = std::exchange(kills_, kernel_memory_kills(counters_));
  read_at_ = now;
}

bool OutOfMemoryWatch::explains(std::string_view ending) const {
  if (ending.starts_with("signal 9 ")) return kernel_memory_kills(counters_) > older_kills_;
  return ending.find("bad_alloc") != ending.npos || ending.find("Cannot allocate memory") != ending.npos;
}

}  // namespace depotwise::server
