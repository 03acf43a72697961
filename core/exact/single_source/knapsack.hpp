// The 0-1 knapsack problem with real weights, in which some items may also be packed in part.
//
// The linear relaxation gives a price for weight, and a greedy packing a value to beat. Together they settle
// most items. The rest go through the dynamic program of Nemhauser and Ullmann, which keeps only the packings
// that no lighter one matches and that could still win at that price.
#pragma once

#include <span>
#include <vector>

#include "depotwise/core/program/program.hpp"

namespace depotwise::location {

struct KnapsackItem {
  double profit = 0;  ///< Above 0.
  double weight = 0;  ///< Above 0.
  /// What each unit of its weight that does not fit takes off its profit: at least profit / weight, and
  /// infinite for an item that must fit whole.
  double margin = unlimited;
  Index id = 0;
};

/// Holds working memory, for one thread.
class Knapsack {
 public:
  /// The linear relaxation.
  struct Estimate {
    double bound = 0;
    double price = 0;  ///< Of a unit of weight.
  };

  /// Also puts the items that it takes first, as `pack` needs them. The capacity is not negative.
  Estimate estimate(std::span<KnapsackItem> items, double capacity);

  /// Returns the greatest profit, and puts the ids of its items in `packed`. If there are too many packings
  /// to compare, it returns a bound from above and a good packing.
  double pack(std::span<const KnapsackItem> items, double capacity, Estimate estimate,
              std::vector<Index>& packed);

  /// The items and packings handled so far.
  [[nodiscard]] std::size_t steps() const { return steps_; }

 private:
  struct Packing {
    double weight = 0;
    double profit = 0;
    Index last = absent;  ///< In the trail.
  };
  /// An item of a packing, and the one before it.
  struct Entry {
    Index id;
    Index previous;
  };

  Index extend(Index last, const KnapsackItem& item);
  void pack_greedily(std::span<const KnapsackItem> items, double capacity);
  void consider(const KnapsackItem& item, double capacity, double price, double still_to_gain);

  std::vector<KnapsackItem> undecided_;
  std::vector<Packing> packings_;  ///< By rising weight and profit.
  std::vector<Packing> next_;
  std::vector<Entry> trail_;
  Packing best_;
  std::size_t steps_ = 0;
};

}  // namespace depotwise::location
