// How much of the machine this process may use. A container sees all of its host's cores and memory, and
// learns of its own share only from its control groups.
#pragma once

#include <cstddef>
#include <optional>
#include <string>

namespace depotwise {

struct ContainerLimits {
  std::optional<std::size_t> memory_bytes;
  std::optional<std::size_t> cores;  ///< The quota of processor time, rounded up.
};

/// The tightest limits on this process's control groups, of version 1 or 2, and on those above them. `root`
/// goes before every path.
ContainerLimits container_limits(const std::string& root = "");

/// The machine's memory, or the container's limit if that is less.
std::size_t available_memory();

}  // namespace depotwise
