// Makes this process one rank of a solve, if a launcher has started it as one.
#pragma once

#include <memory>
#include <string_view>

namespace depotwise::server {

/// Alone, a process is not touched. Rank 0 carries on as if it were alone, and its solves use the other ranks
/// until the object goes. Those never return from the constructor: they serve rank 0, and then exit.
class MpiWorld {
 public:
  /// Call before any thread starts. Every rank must name the same `task`. Throws std::runtime_error if MPI
  /// cannot be loaded.
  explicit MpiWorld(std::string_view task);
  MpiWorld(const MpiWorld&) = delete;
  MpiWorld& operator=(const MpiWorld&) = delete;
  ~MpiWorld();

 private:
  struct Ranks;
  std::unique_ptr<Ranks> ranks_;
};

}  // namespace depotwise::server
