// Which moves a descent still has to look at. In a large network a change matters mostly to the centers
// around it, so a move that failed is tried again only after something near it has changed.
#pragma once

#include <cstddef>
#include <map>
#include <utility>
#include <vector>

#include "depotwise/core/search/plan_space.hpp"

namespace depotwise {

/// Two centers to flip; the same one twice for a single flip.
using Move = std::pair<std::size_t, std::size_t>;

inline Plan moved(const Plan& plan, Move move) {
  return move.first == move.second ? flipped(plan, move.first)
                                   : flipped(flipped(plan, move.first), move.second);
}

class Attention {
 public:
  /// At first no move is due.
  explicit Attention(const PlanSpace& space) : space_(space), woken_at_(space.network().centers.size()) {}

  void wake_all();
  /// Wakes the centers around those in which the two plans differ.
  void wake_around(const Plan& before, const Plan& after);

  /// Whether the move is due. It then is no longer.
  bool take(Move move);

 private:
  const PlanSpace& space_;
  std::size_t clock_ = 0;
  std::vector<std::size_t> woken_at_;
  std::map<Move, std::size_t> taken_at_;
};

}  // namespace depotwise
