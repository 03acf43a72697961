// The one interface behind which a kernel solves Q_s: the flows of one scenario, once the plan is chosen.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "depotwise/core/model/options.hpp"
#include "depotwise/core/program/program.hpp"
#include "depotwise/core/runtime/deadline.hpp"

namespace depotwise {

/// What a site that is open by a fraction β may carry. Both forms agree where β is 0 or 1.
enum class Linking {
  weak,   ///< At most β times its capacity. A kernel may be stricter.
  strong  ///< Also, on each lane, β times the most that the lane could carry.
};

enum class Accuracy {
  exact,
  /// A kernel may stop a little short of the optimum. Its cut is as valid, and nearly as high.
  rough
};

struct ArcFlow {
  Index arc = 0;
  double quantity = 0;
  bool basic = false;  ///< Whether the kernel has the arc in its basis, from which Clp can then start.
};

/// What a kernel remembers of each scenario, to start from under the next plan.
class WarmStarts {
 public:
  virtual ~WarmStarts() = default;
};

/// The second stage of one opening, for one thread. What it finds depends only on its warm starts and on the
/// calls made of it.
class Subproblem {
 public:
  virtual ~Subproblem() = default;

  /// Q_s, or nothing if the scenario cannot be served. Throws Interrupted.
  virtual std::optional<double> solve(std::size_t scenario) = 0;

  /// A rough solve, which is good only for its cut and as a warm start. It returns whether the cut is on Q_s,
  /// which it may be even for a scenario that just cannot be served.
  virtual bool approach(std::size_t scenario) { return solve(scenario).has_value(); }

  /// Says which scenario comes after the next, so that its memory can be on its way.
  virtual void prefetch(std::size_t /*scenario*/) const {}

  // Of the last solve.

  /// After a cost: a bound from below on Q_s under every plan, which is tight here. After none: a function
  /// that is positive here, and at most 0 at every plan that serves the scenario.
  virtual Cut cut() = 0;

  /// Makes it the scenario's warm start.
  virtual void keep() {}

  /// Every arc that carries goods, and perhaps some that carry none.
  [[nodiscard]] virtual std::vector<ArcFlow> flows() const = 0;

  /// By center, what one more unit of volume would save. A dual alone can overstate that where the flows just
  /// fit, so it is read again with a little capacity added. Ask for the flows first.
  virtual std::vector<double> capacity_values() = 0;
};

class Shares;

/// Read-only, so threads share it.
class SecondStage {
 public:
  /// The program must outlive the stage.
  explicit SecondStage(const Program& program) : program_(program) {}
  virtual ~SecondStage() = default;

  [[nodiscard]] const Program& program() const { return program_; }

  /// Null if the kernel keeps none. They serve one linking.
  [[nodiscard]] virtual std::unique_ptr<WarmStarts> warm_starts() const { return nullptr; }

  /// The arguments must outlive the subproblem. Without warm starts, each solve may start from the one
  /// before.
  [[nodiscard]] virtual std::unique_ptr<Subproblem> subproblem(std::span<const double> opening,
                                                               Linking linking, WarmStarts* starts,
                                                               const Deadline& deadline) const = 0;

  /// Cuts that are at most 0 at every plan that serves the scenario: its sites can carry what must be served.
  [[nodiscard]] virtual std::vector<Cut> capacity_cuts(std::size_t scenario) const = 0;

  /// Roughly the seconds that one core needs for one scenario.
  [[nodiscard]] virtual double effort() const = 0;

  /// The number of scenarios worth handing to another thread.
  [[nodiscard]] virtual std::size_t grain(Linking linking) const = 0;

  /// Whether the kernel is Clp, whose figures need no second check.
  [[nodiscard]] virtual bool is_clp() const { return false; }

  /// Null unless other ranks solve some of the scenarios.
  std::shared_ptr<Shares> shares;

 private:
  const Program& program_;
};

/// The dense network simplex is the faster up to about here, but grows with the square of the customers.
inline constexpr std::size_t most_dense_customers = 300;

/// Clp, or else the fastest kernel that fits the program.
std::unique_ptr<SecondStage> make_second_stage(const Program& program, RecourseSolver solver);

}  // namespace depotwise
