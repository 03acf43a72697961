// The inverse of a basis of the side rows, and the values of its variables.
//
// The basis is nearly a forest, so its inverse is sparse and is kept whole: a pivot touches only the entries
// that change, and the exact steepest-edge weights come free. A *position* is a variable's place in the
// basis.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "depotwise/core/recourse/gub/side_rows.hpp"

namespace depotwise {

class WorkingBasis {
 public:
  /// Becomes the identity, with every value 0.
  void reset(std::size_t size);

  [[nodiscard]] double value(Index position) const { return values_[position]; }
  /// The squared length of the position's row of the inverse.
  [[nodiscard]] double weight(Index position) const { return weights_[position]; }

  /// That row. Valid until the next call that changes the basis or asks for a row.
  std::span<const Nonzero> row(Index position);

  /// Adds to one row's right side.
  void add_to_right_side(Index row, double amount);

  /// Puts the column `plus` − `minus` at the position. Returns false, and changes nothing, if the pivot would
  /// be smaller than `least_pivot`.
  bool replace(Index position, std::span<const Nonzero> plus, std::span<const Nonzero> minus,
               double least_pivot);

  /// The columns at the positions have all had the same vector subtracted. Now the first position gets that
  /// vector, and what it had is subtracted in its place.
  void change_reference(std::span<const Index> positions);

 private:
  /// One bit for each entry that may not be 0, by row and by column.
  class Pattern {
   public:
    void reset(std::size_t size);
    void set(Index line, Index bit) { bits_[line * words_ + bit / 64] |= std::uint64_t{1} << bit % 64; }
    void clear(Index line, Index bit) { bits_[line * words_ + bit / 64] &= ~(std::uint64_t{1} << bit % 64); }
    template <class Visit>
    void for_each(Index line, Visit visit) const;

   private:
    std::size_t words_ = 0;
    std::vector<std::uint64_t> bits_;
  };

  double& at(Index position, Index row) { return inverse_[position * size_ + row]; }
  void add_row(Index position, std::span<const Nonzero> other, double factor);
  void scale_row(Index position, double factor);

  std::size_t size_ = 0;
  std::vector<double> inverse_;
  Pattern by_position_;
  Pattern by_row_;
  std::vector<double> values_;
  std::vector<double> weights_;

  std::vector<Nonzero> row_;
  std::vector<double> column_;  ///< All 0 between calls.
  std::vector<Index> touched_;
};

}  // namespace depotwise
