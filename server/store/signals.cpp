#include "depotwise/server/store/signals.hpp"

namespace depotwise::server {

std::shared_ptr<void> Signals::subscribe(std::string_view topic, std::function<void()> callback) {
  std::unique_lock lock(mutex_);
  const auto entry = callbacks_.emplace(topic, std::move(callback));
  lock.unlock();
  return {this, [entry](Signals* self) {
            // The callback may own another subscription, so it is destroyed outside the lock.
            std::unique_lock erasing(self->mutex_);
            const auto node = self->callbacks_.extract(entry);
            erasing.unlock();
          }};
}

void Signals::raise(std::string_view topic) {
  const std::lock_guard lock(mutex_);
  const auto [first, last] = callbacks_.equal_range(topic);
  for (auto entry = first; entry != last; ++entry) entry->second();
}

void Signals::raise_all() {
  const std::lock_guard lock(mutex_);
  for (const auto& entry : callbacks_) entry.second();
}

}  // namespace depotwise::server
