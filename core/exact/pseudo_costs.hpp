// Chooses the variable to branch on, by how much branches on each have raised the bound so far.
#pragma once

#include <vector>

#include "depotwise/core/exact/node_solver.hpp"

namespace depotwise {

struct Branch {
  std::size_t variable = 0;
  bool up = false;
  double distance = 0;  ///< From the parent's point.

  /// Keeps the part of the box on one side of the point.
  static Branch narrow(Box& box, const Relaxation& relaxation, std::size_t variable, bool up);
};

class PseudoCosts {
 public:
  /// Variables are taken in classes, each of which settles much of what follows: the suppliers, if they are
  /// few; the counts of open sites; the sites; the sources. Where sites have sizes, a count settles little,
  /// and is in one class with them.
  explicit PseudoCosts(const Program& program);

  /// A variable with no record yet is tried on the master alone. `room` is the rise that would prune.
  std::size_t choose(const Node& node, const Relaxation& relaxation, double room, MasterLp& master);

  void learn(const Branch& branch, double rise);

 private:
  /// Sums over the branches so far.
  struct Record {
    double rise = 0;
    double distance = 0;
  };

  IndexRange first_;
  IndexRange sources_;
  bool has_sizes_;
  std::vector<Record> records_;  ///< Down and up, for each variable.
};

}  // namespace depotwise
