// What one request takes of the server: a thread, light or heavy, and a part of the memory budget.
//
// Its cost is not known beforehand, so it is charged as it runs. When it outgrows a light thread or finds no
// room, it is stopped, gives back what it took, and starts again once a heavy thread and more than that much
// memory are free. It never waits while it holds what it computed, so requests cannot block one another.
#pragma once

#include <atomic>
#include <cstddef>
#include <string>

#include "depotwise/api/meter.hpp"
#include "depotwise/server/jobs/memory_budget.hpp"

namespace depotwise::server {

/// But for `abandon`, it is for one thread at a time.
class Work : public api::Meter {
 public:
  /// A party is whoever takes turns with others: an API key, or else an address.
  Work(MemoryBudget& budget, const std::string& party)
      : budget_(budget), party_(party), memory_(budget, party) {}

  [[nodiscard]] const std::string& party() const { return party_; }
  [[nodiscard]] std::size_t bytes() const { return memory_.bytes(); }

  /// Sets the memory that it keeps between runs, such as a body, and gives back the rest.
  void keep(std::size_t bytes);
  /// The same if there is room. Throws a 413 if there never will be.
  [[nodiscard]] bool try_keep(std::size_t bytes);

  /// Takes the memory that the next run is known to need, if there is room.
  [[nodiscard]] bool try_start();

  /// Throws HttpError to stop the run: for good, unless it is then `postponed`.
  void expect(std::size_t bytes) override;
  [[nodiscard]] bool postponed() const { return wanted_ > 0; }

  [[nodiscard]] bool is_heavy() const { return heavy_; }
  void make_heavy() { heavy_ = true; }

  void abandon() { abandoned_ = true; }
  [[nodiscard]] bool abandoned() const { return abandoned_; }

 private:
  void check_size(std::size_t bytes) const;

  MemoryBudget& budget_;
  std::string party_;
  Holding memory_;
  std::size_t kept_ = 0;
  std::size_t wanted_ = 0;
  bool heavy_ = false;
  std::atomic<bool> abandoned_ = false;
};

}  // namespace depotwise::server
