// The second stage of many scenarios at once: how searches and proofs evaluate a plan.
#pragma once

#include <atomic>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "depotwise/core/recourse/batch.hpp"

namespace depotwise {

/// C_s for each scenario: both stages together.
using Costs = std::vector<double>;

/// What all the Recourse objects of a run share.
class RecourseEngine {
 public:
  /// Both must outlive the engine.
  RecourseEngine(const SecondStage& stage, const Deadline& deadline) : stage_(stage), deadline_(deadline) {}

  [[nodiscard]] const SecondStage& stage() const { return stage_; }
  [[nodiscard]] const Program& program() const { return stage_.program(); }
  [[nodiscard]] const Deadline& deadline() const { return deadline_; }

  void count(std::size_t lp_solves) { lp_solves_ += lp_solves; }
  [[nodiscard]] std::size_t lp_solves() const { return lp_solves_; }

 private:
  const SecondStage& stage_;
  const Deadline& deadline_;
  std::atomic<std::size_t> lp_solves_ = 0;
};

/// Evaluates plans near one *anchor* plan, whose warm starts it keeps. Scenarios are solved in parallel, by
/// threads and ranks. An answer depends only on the plan and on the anchors so far. Every call may throw
/// Interrupted.
class Recourse {
 public:
  explicit Recourse(RecourseEngine& engine, Linking linking = Linking::weak);

  /// The plan's costs, or nothing if it cannot serve every scenario.
  std::optional<Costs> evaluate(const Plan& plan);

  /// The same for some scenarios, in their order.
  std::optional<Costs> evaluate(const Plan& plan, std::span<const std::size_t> scenarios);

  /// Evaluates the plan and makes it the anchor.
  std::optional<Costs> anchor(const Plan& plan);

  /// Whether an anchor speeds up the plans near it.
  [[nodiscard]] bool keeps_warm_starts() const { return starts_ != nullptr; }

  /// After a plan has failed: a cut that rules it out, from the first scenario that it could not serve.
  /// Nothing if that failure was within rounding.
  [[nodiscard]] std::optional<Cut> feasibility_cut(const Plan& plan) const;

  /// Q_s in every scenario, or nothing where it cannot be served. The opening becomes the anchor. `cuts`, if
  /// given, gets each scenario's: see Subproblem::cut.
  std::vector<std::optional<double>> probe(std::span<const double> opening, std::vector<Cut>* cuts = nullptr,
                                           Accuracy accuracy = Accuracy::exact);

 private:
  std::vector<RangeAnswers> solve(const Batch& batch, std::span<const BatchRange> ranges);
  std::optional<Costs> costs_of(const Plan& plan, std::span<const BatchRange> ranges, bool keep);

  RecourseEngine& engine_;
  Linking linking_;
  Blocks blocks_;
  std::vector<BatchRange> all_;
  std::unique_ptr<WarmStarts> starts_;
  std::size_t failed_scenario_ = 0;
};

/// A cut that rules out a plan that cannot serve the scenario. Nothing if it can, or fails only within
/// rounding.
std::optional<Cut> cut_off(const RecourseEngine& engine, const Plan& plan, std::size_t scenario);

}  // namespace depotwise
