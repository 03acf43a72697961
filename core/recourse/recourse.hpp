// The second stage of many plans in turn: the one interface through which searches and proofs price a plan.
#pragma once

#include <atomic>
#include <cstddef>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "depotwise/core/model/plan.hpp"
#include "depotwise/core/recourse/network_simplex.hpp"
#include "depotwise/core/runtime/deadline.hpp"
#include "depotwise/core/solver/options.hpp"

namespace depotwise {

/// C_s for each scenario: fixed costs and second stage together.
using Costs = std::vector<double>;

/// β as real numbers.
std::vector<double> opening_of(const Plan& plan);

/// What all the Recourse objects of a run share: the graph, a kernel for each thread, and the count of LPs.
class RecourseEngine {
 public:
  RecourseEngine(const FlowGraph& graph, const Deadline& deadline, Linking linking = Linking::weak);
  ~RecourseEngine();

  [[nodiscard]] const FlowGraph& graph() const { return graph_; }
  [[nodiscard]] const Deadline& deadline() const { return deadline_; }
  /// The calling thread's kernel. It may be held only while no parallel loop is started.
  NetworkSimplex& kernel();
  /// The number of scenarios worth handing to another thread.
  [[nodiscard]] std::size_t grain() const;

  void count(std::size_t lp_solves) { lp_solves_ += lp_solves; }
  [[nodiscard]] std::size_t lp_solves() const { return lp_solves_; }

 private:
  struct Kernels;

  const FlowGraph& graph_;
  const Deadline& deadline_;
  std::unique_ptr<Kernels> kernels_;
  std::atomic<std::size_t> lp_solves_ = 0;
};

/// Prices plans near one *anchor* plan, whose bases it keeps. Scenarios are solved in parallel. A price
/// depends only on the plan and on the anchors so far. Every call may throw Interrupted.
class Recourse {
 public:
  Recourse(RecourseEngine& engine, RecourseSolver solver);

  /// The plan's costs, or nothing if it cannot serve every scenario.
  std::optional<Costs> price(const Plan& plan);
  /// The same for some scenarios, in their order.
  std::optional<Costs> price(const Plan& plan, std::span<const std::size_t> scenarios);
  /// Prices the plan and makes it the anchor.
  std::optional<Costs> anchor(const Plan& plan);

  /// The anchor's bases; empty ones under Clp.
  [[nodiscard]] std::span<const Basis> bases() const { return bases_; }
  /// After a price of nothing: the first scenario that could not be served.
  [[nodiscard]] std::size_t failed_scenario() const { return failed_scenario_; }

 private:
  std::optional<Costs> solve(const Plan& plan, std::span<const std::size_t> scenarios, bool keep_bases);

  RecourseEngine& engine_;
  RecourseSolver solver_;
  std::vector<std::size_t> all_;
  std::vector<Basis> bases_;
  std::size_t failed_scenario_ = 0;
};

}  // namespace depotwise
