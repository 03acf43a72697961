// Bounds the plans in a box, by adding Benders cuts to the master until more would not pay.
//
// Cuts are taken between the master's optimum and the best point seen, which stops the zigzag of plain
// cutting planes (Ben-Ameur and Neto's in-out rule). For a convex objective they close the gap at every plan.
// For any other they only bound it.
//
// After the flags, the master has a variable that counts the open sites of each tier. Where sites are much
// alike, a branch on their number gains more than one on any of them.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "depotwise/core/exact/cut_oracle.hpp"
#include "depotwise/core/exact/master/master_lp.hpp"
#include "depotwise/core/exact/pruner.hpp"
#include "depotwise/core/search/tuning.hpp"

namespace depotwise {

struct Node {
  Box box;
  double bound = -unlimited;
  /// The best point seen, toward which probes are drawn.
  Opening steadier;
  /// The relaxed objective there, if it lies in the box. No cut can raise the bound past it.
  double ceiling = unlimited;
  double step = tuning::first_step;  ///< The share of the way from there to the master's optimum.
};

bool is_fractional(double value);

class NodeSolver {
 public:
  /// `first` is a cut on the objective. The other arguments must outlive the object, which counts its cuts in
  /// `proof`.
  NodeSolver(const Workspace& workspace, CutOracle& oracle, const Cut& first, Proof& proof);

  /// Of all plans. Costs one probe.
  Node root();

  /// Adds cuts, and narrows the box by reduced costs. Returns nothing if that prunes the node. Calls
  /// `on_round` with each new bound. Throws Interrupted.
  std::optional<Relaxation> tighten(Node& node, Pruner& pruner, tuning::Cutting cutting,
                                    const std::function<void()>& on_round = {});

  /// See CutOracle::estimate. The master keeps the cut.
  Probe estimate(const Plan& plan);
  /// Challenges the incumbent with the plan.
  void settle(const Plan& plan);

  /// Once the oracle has done the work of this many probes, `tighten` makes no more.
  void stop_after(double probes) { most_probes_ = probes; }
  [[nodiscard]] bool exhausted() const { return oracle_.work() >= most_probes_; }
  [[nodiscard]] double probes() const { return static_cast<double>(proof_.cuts); }

  [[nodiscard]] std::size_t flags() const { return workspace_.space.decisions().size(); }
  /// Without the counts.
  [[nodiscard]] std::span<const double> flags_of(std::span<const double> point) const {
    return point.first(flags());
  }
  [[nodiscard]] MasterLp& master() { return master_; }

 private:
  /// Of a probe.
  struct Outcome {
    double value;    ///< Of the relaxed objective at its point. Infinite if that cannot serve a scenario.
    bool separates;  ///< Whether the cut rules the master's optimum out.
  };

  Relaxation relax(const Node& node, const Pruner& pruner);
  [[nodiscard]] Opening point_between(const Node& node, const Relaxation& relaxation, double step,
                                      double sliver) const;
  Outcome take_cut(const Opening& point, const Relaxation& relaxation, Detail detail = Detail::merged);
  [[nodiscard]] Detail detail_at(double bound, const Pruner& pruner) const;

  const Workspace& workspace_;
  CutOracle& oracle_;
  Proof& proof_;
  std::vector<IndexRange> tiers_;
  MasterLp master_;
  double most_probes_ = unlimited;
};

}  // namespace depotwise
