// What /metrics reports. docs/operations.md lists the names.
#pragma once

#include <atomic>
#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "depotwise/server/jobs/memory_budget.hpp"
#include "depotwise/server/jobs/worker_pool.hpp"
#include "depotwise/server/store/store.hpp"

namespace depotwise::server {

class Metrics {
 public:
  Metrics();
  ~Metrics();

  /// Called on the event loop alone. The names are of static storage and from a fixed set.
  void count_request(std::string_view method, std::string_view route, int status, double seconds);

  /// Prometheus's text format. `counts` is absent while the store is down.
  [[nodiscard]] std::string render(const std::optional<StoreCounts>& counts, const WorkerStats& workers,
                                   const MemoryBudget& memory) const;

  std::atomic<std::size_t> connections = 0;

 private:
  struct Requests;
  std::unique_ptr<Requests> requests_;
};

}  // namespace depotwise::server
