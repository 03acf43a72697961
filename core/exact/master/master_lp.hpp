// The linear relaxation of the Benders master problem: minimise the highest cut over flags in a box.
//
// Cuts wait in a pool and enter the program only while they bind. A bound is recomputed from the duals
// rather than taken from its objective, so it is valid whatever the tolerances did.
#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <vector>

#include "depotwise/core/exact/master/row_program.hpp"
#include "depotwise/core/program/rules.hpp"

namespace depotwise {

/// The least and the most that each flag may be.
struct Box {
  std::vector<double> low;
  std::vector<double> high;
};

struct Relaxation {
  double bound = unlimited;  ///< Infinite if no point of the box meets the constraints.
  std::vector<double> point;
  /// Moving a flag a whole step away from the end of the box that this favours raises the bound by its
  /// size.
  std::vector<double> reduced_costs;
};

class MasterLp {
 public:
  /// `first` is a cut on the objective. It stays in the program for good, and sets the scale.
  explicit MasterLp(const Cut& first);

  void add_objective_cut(Cut cut);
  /// It waits in the pool until it is violated.
  void store_objective_cut(Cut cut);
  /// The cut must be at most 0.
  void add_constraint(Cut cut);
  /// There can be millions of rules, so one enters the program only when it is broken.
  void add_rule(const Rule& rule);

  Relaxation solve(const Box& box);
  /// A bound from the cuts that are in the program now: quicker, to compare branches.
  double sketch(const Box& box);

  /// With their slopes on the first `flags` variables, which must be all that they have.
  [[nodiscard]] std::vector<Cut> objective_cuts(std::size_t flags) const;

 private:
  struct Entry {
    Cut cut;
    bool on_objective;
    double unit;
    bool loaded = false;
    std::size_t last_used = 0;
    std::vector<Rule::Term> terms;  ///< A rule has these in place of the cut's slopes.

    /// `support` lists the variables that are not 0.
    [[nodiscard]] double at(std::span<const double> point, std::span<const std::size_t> support) const;
  };

  void load(std::size_t entry);
  bool load_violated(const Relaxation& relaxation);
  void unload_idle();
  void forget_stale();
  Relaxation optimise(const Box& box);

  std::size_t flags_;
  double origin_;
  double unit_;
  std::vector<Entry> pool_;
  std::vector<std::size_t> rows_;  ///< The pool entry of each row.
  std::size_t solves_ = 0;
  std::unique_ptr<RowProgram> program_;
  double level_ = 0;  ///< Of the last optimum, in the program's units.
};

}  // namespace depotwise
