#include "depotwise/core/search/attention.hpp"

#include <algorithm>

namespace depotwise {

void Attention::wake_all() {
  std::fill(woken_at_.begin(), woken_at_.end(), ++clock_);
}

void Attention::wake_around(const Plan& before, const Plan& after) {
  constexpr std::size_t all_are_near = 40;
  constexpr std::size_t open_neighbours = 3;
  if (space_.free().size() <= all_are_near) return wake_all();
  ++clock_;
  for (const std::size_t j : space_.free()) {
    if (before[j] == after[j]) continue;
    woken_at_[j] = clock_;
    std::size_t open = 0;
    for (auto rival = space_.rivals(j).begin(); rival != space_.rivals(j).end() && open < open_neighbours;
         ++rival) {
      woken_at_[*rival] = clock_;
      open += after[*rival] ? 1 : 0;
    }
  }
}

bool Attention::take(Move move) {
  return std::exchange(taken_at_[move], clock_) < std::max(woken_at_[move.first], woken_at_[move.second]);
}

}  // namespace depotwise
