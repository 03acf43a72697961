// One opening in many scenarios: the unit of work that threads and ranks share out.
//
// A solve may start from the one before it, so its last digits depend on its company. Scenarios are therefore
// dealt into *blocks* that depend on the problem alone. A block is never divided between ranks, and no two
// blocks meet in one subproblem, so an answer is the same on any number of threads and ranks.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "depotwise/core/recourse/second_stage.hpp"

namespace depotwise {

struct BatchItem {
  std::size_t position = 0;  ///< Among the scenarios that were asked for.
  std::size_t scenario = 0;
};

/// Scenarios of one block, which one subproblem solves in turn.
using BatchRange = std::vector<BatchItem>;

/// Scenario s is in block s mod `count`, so each block is a fair sample of a history.
class Blocks {
 public:
  explicit Blocks(const SecondStage& stage);

  [[nodiscard]] std::size_t count() const { return count_; }
  [[nodiscard]] std::size_t of(std::size_t scenario) const { return scenario % count_; }

  /// The scenarios by block, in ranges of less than twice `grain`. Positions ascend within a range.
  [[nodiscard]] std::vector<BatchRange> divide(std::span<const std::size_t> scenarios,
                                               std::size_t grain) const;
  /// The same for every scenario.
  [[nodiscard]] std::vector<BatchRange> divide_all(std::size_t grain) const;

 private:
  std::size_t scenarios_;
  std::size_t count_;
};

struct Batch {
  Opening opening;
  Linking linking = Linking::weak;
  bool keep = false;  ///< Whether each solve becomes its scenario's warm start.
  bool cuts = false;
  /// Whether one failure settles the answer, so that the positions after it need not be solved.
  bool until_failure = false;
  Accuracy accuracy = Accuracy::exact;  ///< A rough cost is the height of its cut.
};

struct ScenarioAnswer {
  std::optional<double> cost;  ///< Q_s, or nothing if the scenario cannot be served.
  Cut cut;                     ///< If it was asked for.
};

/// In the order of the range, which it may fall short of after a failure.
using RangeAnswers = std::vector<ScenarioAnswer>;

/// Solves the ranges on this process's threads. Throws Interrupted.
std::vector<RangeAnswers> solve_batch(const SecondStage& stage, const Batch& batch,
                                      std::span<const BatchRange> ranges, WarmStarts* starts,
                                      const Deadline& deadline);

}  // namespace depotwise
