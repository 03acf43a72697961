// A stage's scenarios, spread over ranks. Each call gives what its namesake gives in one process.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "depotwise/core/recourse/batch.hpp"
#include "depotwise/core/recourse/tally.hpp"

namespace depotwise {

/// Threads may call it at once.
class Shares {
 public:
  virtual ~Shares() = default;

  /// Stands for the warm starts of every rank, and is of use to `solve_batch` below alone.
  [[nodiscard]] virtual std::unique_ptr<WarmStarts> warm_starts() = 0;

  virtual std::vector<RangeAnswers> solve_batch(const Batch& batch, std::span<const BatchRange> ranges,
                                                WarmStarts* starts, const Deadline& deadline) = 0;

  virtual std::vector<Tally> tally_blocks(const Plan& plan, std::span<const BatchRange> blocks,
                                          const AuditTimes& times) = 0;
};

}  // namespace depotwise
