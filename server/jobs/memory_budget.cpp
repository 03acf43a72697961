#include "depotwise/server/jobs/memory_budget.hpp"

#include <utility>

#include "depotwise/core/runtime/machine.hpp"

namespace depotwise::server {

// The last eighth is for the program itself, the store's cache, and what grows between two measurements.
MemoryBudget::MemoryBudget(const Settings& settings)
    : capacity_(settings.limits.memory_mb > 0 ? settings.limits.memory_mb << 20 : available_memory() / 8 * 7),
      most_for_jobs_(settings.serves_api() ? capacity_ / 4 * 3 : capacity_) {}

std::size_t MemoryBudget::held() const {
  const std::lock_guard lock(mutex_);
  return held_;
}

bool MemoryBudget::has_room(const Holding& holding, std::size_t bytes) const {
  if (bytes <= holding.bytes_) return true;
  const auto party = held_by_party_.find(holding.party_);
  const std::size_t kin = party == held_by_party_.end() ? 0 : party->second - holding.bytes_;
  if (!holding.party_) {
    return (!next_job_ || next_job_ == &holding) && (kin == 0 || kin + bytes <= most_for_jobs_);
  }
  const std::size_t total = held_ - holding.bytes_ + bytes;
  return total <= capacity_ && kin + bytes <= (bytes <= small_bytes ? 4 : 1) * (capacity_ - total);
}

void MemoryBudget::record(Holding& holding, std::size_t bytes) {
  const std::size_t change = bytes - std::exchange(holding.bytes_, bytes);
  held_ += change;
  if ((held_by_party_[holding.party_] += change) == 0) held_by_party_.erase(holding.party_);
  if (next_job_ == &holding) next_job_ = nullptr;
}

bool Holding::try_hold(std::size_t bytes) {
  if (stays_free(bytes)) return true;
  const std::lock_guard lock(budget_.mutex_);
  const bool fits = budget_.has_room(*this, bytes);
  if (fits) {
    budget_.record(*this, bytes);
  } else if (!party_ && !budget_.next_job_) {
    budget_.next_job_ = this;
  }
  return fits;
}

void Holding::hold(std::size_t bytes) {
  if (stays_free(bytes)) return;
  const std::lock_guard lock(budget_.mutex_);
  budget_.record(*this, bytes);
}

}  // namespace depotwise::server
