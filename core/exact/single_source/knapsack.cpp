#include "depotwise/core/exact/single_source/knapsack.hpp"

#include <algorithm>
#include <cmath>

#include "depotwise/core/search/tuning.hpp"

namespace depotwise::location {

Knapsack::Estimate Knapsack::estimate(std::span<KnapsackItem> items, double capacity) {
  steps_ += items.size();
  double weight = 0;
  double profit = 0;
  for (const KnapsackItem& item : items) {
    weight += item.weight;
    profit += item.profit;
  }
  if (weight <= capacity) return {profit, 0};

  // Quickselect, for the item at which the capacity runs out.
  profit = 0;
  while (!items.empty()) {
    steps_ += items.size();
    std::swap(items.back(), items[items.size() / 2]);
    const KnapsackItem pivot = items.back();
    std::size_t better = 0;
    double better_weight = 0;
    double better_profit = 0;
    for (std::size_t n = 0; n + 1 < items.size(); ++n) {
      const KnapsackItem item = items[n];
      const double lead = item.profit * pivot.weight - pivot.profit * item.weight;
      // Equals go to both sides, and sums take the place of branches.
      const bool is_better = (lead > 0) | ((lead == 0) & (n % 2 == 0));
      items[n] = items[better];
      items[better] = item;
      better += static_cast<std::size_t>(is_better);
      better_weight += static_cast<double>(is_better) * item.weight;
      better_profit += static_cast<double>(is_better) * item.profit;
    }
    std::swap(items.back(), items[better]);
    if (better_weight > capacity) {
      items = items.first(better);
      continue;
    }
    capacity -= better_weight;
    profit += better_profit;
    const double price = pivot.profit / pivot.weight;
    if (pivot.weight > capacity) return {profit + price * capacity, price};
    capacity -= pivot.weight;
    profit += pivot.profit;
    items = items.subspan(better + 1);
  }
  return {profit, 0};
}

Index Knapsack::extend(Index last, const KnapsackItem& item) {
  trail_.push_back({item.id, last});
  return static_cast<Index>(trail_.size() - 1);
}

void Knapsack::pack_greedily(std::span<const KnapsackItem> items, double capacity) {
  best_ = {};
  for (const KnapsackItem& item : items) {
    if (best_.weight + item.weight <= capacity)
      best_ = {best_.weight + item.weight, best_.profit + item.profit, extend(best_.last, item)};
  }
}

/// Merges the packings without the item and those with it.
void Knapsack::consider(const KnapsackItem& item, double capacity, double price, double still_to_gain) {
  steps_ += packings_.size();
  next_.clear();
  const auto keep = [&](double weight, double profit) {
    return (next_.empty() || profit > next_.back().profit) &&
           profit + price * (capacity - weight) + still_to_gain > best_.profit;
  };
  auto without = packings_.begin();
  for (const Packing& base : packings_) {
    const double weight = base.weight + item.weight;
    const double profit = base.profit + item.profit;
    if (weight > capacity) {
      if (item.margin == unlimited) break;
      const double in_part = profit - item.margin * (weight - capacity);
      if (in_part > best_.profit) best_ = {capacity, in_part, extend(base.last, item)};
      continue;
    }
    for (; without != packings_.end() &&
           (without->weight < weight || (without->weight == weight && without->profit >= profit));
         ++without) {
      if (keep(without->weight, without->profit)) next_.push_back(*without);
    }
    if (keep(weight, profit)) next_.push_back({weight, profit, extend(base.last, item)});
  }
  for (; without != packings_.end(); ++without) {
    if (keep(without->weight, without->profit)) next_.push_back(*without);
  }
  packings_.swap(next_);
  if (!packings_.empty() && packings_.back().profit > best_.profit) best_ = packings_.back();
}

double Knapsack::pack(std::span<const KnapsackItem> items, double capacity, Estimate estimate,
                      std::vector<Index>& packed) {
  steps_ += items.size();
  trail_.clear();
  pack_greedily(items, capacity);
  const auto gain = [&](const KnapsackItem& item) { return item.profit - estimate.price * item.weight; };
  const double gap = estimate.bound - best_.profit;

  packings_.clear();
  if (estimate.price > 0 && gap > 0) {
    Packing settled;
    double still_to_gain = 0;
    undecided_.clear();
    for (const KnapsackItem& item : items) {
      if (item.margin < unlimited || std::abs(gain(item)) <= gap) {
        undecided_.push_back(item);
        still_to_gain += std::max(gain(item), 0.0);
      } else if (gain(item) > 0) {
        settled = {settled.weight + item.weight, settled.profit + item.profit, extend(settled.last, item)};
      }
    }
    // Only the item of least margin is ever packed in part, so it must come last. Otherwise the clearest
    // cases go first, as they add the fewest packings.
    std::ranges::sort(undecided_, std::greater(),
                      [&](const KnapsackItem& item) { return std::pair(item.margin, std::abs(gain(item))); });
    if (settled.weight <= capacity) packings_.push_back(settled);
    for (const KnapsackItem& item : undecided_) {
      if (packings_.empty() || packings_.size() > tuning::most_packings) break;
      still_to_gain = std::max(0.0, still_to_gain - std::max(gain(item), 0.0));
      consider(item, capacity, estimate.price, still_to_gain);
    }
  }

  packed.clear();
  for (Index entry = best_.last; entry != absent; entry = trail_[entry].previous)
    packed.push_back(trail_[entry].id);
  return packings_.size() > tuning::most_packings ? estimate.bound : best_.profit;
}

}  // namespace depotwise::location
