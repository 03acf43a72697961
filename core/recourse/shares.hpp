// A stage's scenarios, spread over ranks. Each call gives what its namesake gives in one process.
#pragma once

#include <functional>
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

  virtual std::vector<AuditTally> tally_blocks(const Plan& plan, std::span<const BatchRange> blocks,
                                               const AuditTimes& times) = 0;
};

/// Gets what make_second_stage gives for a solver. Returns null to keep it in this process.
using ShareOut = std::function<std::unique_ptr<Shares>(const SecondStage&, RecourseSolver)>;

/// By default, the process is alone.
struct ProcessRanks {
  std::size_t count = 1;
  ShareOut share_out;
};

/// Ranks belong to the process, as its cores do, so no caller has to pass them down. Call this while no
/// planner exists.
void set_process_ranks(ProcessRanks ranks);

/// That a solve in this process would be spread over, itself included.
std::size_t available_ranks();

/// As make_second_stage, but with its scenarios spread over the process's ranks, if it has any.
std::unique_ptr<SecondStage> make_shared_stage(const Program& program, RecourseSolver solver);

}  // namespace depotwise
