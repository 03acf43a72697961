#include "depotwise/server/http/work.hpp"

#include <algorithm>

#include "depotwise/core/model/diagnostics.hpp"
#include "depotwise/server/http/errors.hpp"

namespace depotwise::server {

void Work::keep(std::size_t bytes) {
  memory_.hold(kept_ = bytes);
}

bool Work::try_keep(std::size_t bytes) {
  check_size(bytes);
  if (!memory_.try_hold(bytes)) return false;
  kept_ = bytes;
  return true;
}

bool Work::try_start() {
  if (postponed() && !memory_.try_hold(wanted_)) return false;
  wanted_ = 0;
  return true;
}

void Work::expect(std::size_t bytes) {
  if (abandoned_) throw client_gone();
  const std::size_t needed = kept_ + bytes;
  if (needed <= memory_.bytes()) return;
  check_size(needed);
  if ((heavy_ || needed <= MemoryBudget::small_bytes) && memory_.try_hold(needed)) return;
  // With a margin, so that the runs that are lost add up to a few times the last at most.
  wanted_ = std::min(needed + needed / 4, budget_.most_for_request());
  heavy_ = true;
  throw no_room();
}

void Work::check_size(std::size_t bytes) const {
  if (bytes <= budget_.most_for_request()) return;
  throw HttpError(
      413, "limit_exceeded",
      "This needs more than the " + readable(static_cast<double>(budget_.most_for_request() >> 20)) +
          " MiB of memory that a request may have, which is half of the server's (limits.memory_mb).");
}

}  // namespace depotwise::server
