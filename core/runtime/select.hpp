// Weighted selection, in linear time.
#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <utility>

namespace depotwise {

/// Rearranges the items so that the fewest that come first in the order and weigh `enough` together stand at
/// the front, with the latest of them last. Returns their number: all, if they weigh less.
template <class Item, class Before, class Weigh>
std::size_t select_first(std::span<Item> items, double enough, Before before, Weigh weigh) {
  std::size_t low = 0;
  for (std::size_t high = items.size(); low < high;) {
    const std::size_t middle = low + (high - low) / 2;
    if (before(items[middle], items[low])) std::swap(items[middle], items[low]);
    if (before(items[high - 1], items[low])) std::swap(items[high - 1], items[low]);
    if (before(items[middle], items[high - 1])) std::swap(items[middle], items[high - 1]);
    const Item pivot = items[high - 1];

    // Without a branch, as none could be predicted. Items that tie go to both sides by turns.
    std::size_t split = low;
    double ahead = 0;
    for (std::size_t n = low; n + 1 < high; ++n) {
      const Item item = items[n];
      const bool first = n % 2 == 0 ? before(item, pivot) : !before(pivot, item);
      items[n] = items[split];
      items[split] = item;
      ahead += static_cast<double>(first) * weigh(item);
      split += first;
    }
    std::swap(items[split], items[high - 1]);
    if (ahead >= enough && split > low) {
      high = split;
      continue;
    }
    enough -= ahead + weigh(pivot);
    low = split + 1;
    if (enough <= 0) break;
  }
  return low;
}

}  // namespace depotwise
