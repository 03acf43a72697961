#include "depotwise/core/recourse/gub/working_basis.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

namespace depotwise {
namespace {

/// A sum that is this small a share of its terms is rounding, and is set to 0 so that the inverse stays
/// sparse.
constexpr double cancelled = 1e-12;

double sum_or_zero(double a, double b) {
  return std::abs(a + b) > cancelled * std::abs(a) ? a + b : 0;
}

}  // namespace

void WorkingBasis::Pattern::reset(std::size_t size) {
  words_ = (size + 63) / 64;
  bits_.assign(size * words_, 0);
}

template <class Visit>
void WorkingBasis::Pattern::for_each(Index line, Visit visit) const {
  for (std::size_t word = 0; word < words_; ++word) {
    for (std::uint64_t bits = bits_[line * words_ + word]; bits != 0; bits &= bits - 1)
      visit(static_cast<Index>(64 * word + std::countr_zero(bits)));
  }
}

void WorkingBasis::reset(std::size_t size) {
  for (Index position = 0; position < size_; ++position)
    by_position_.for_each(position, [&](Index row) { at(position, row) = 0; });
  size_ = size;
  inverse_.resize(size * size);
  by_position_.reset(size);
  by_row_.reset(size);
  values_.assign(size, 0);
  weights_.assign(size, 1);
  column_.resize(size);
  for (Index n = 0; n < size; ++n) {
    at(n, n) = 1;
    by_position_.set(n, n);
    by_row_.set(n, n);
  }
}

std::span<const Nonzero> WorkingBasis::row(Index position) {
  row_.clear();
  by_position_.for_each(position, [&](Index row) { row_.push_back({row, at(position, row)}); });
  return row_;
}

void WorkingBasis::add_to_right_side(Index row, double amount) {
  by_row_.for_each(row, [&](Index position) { values_[position] += amount * at(position, row); });
}

void WorkingBasis::add_row(Index position, std::span<const Nonzero> other, double factor) {
  double weight = weights_[position];
  for (const auto [row, value] : other) {
    double& entry = at(position, row);
    const double before = entry;
    entry = sum_or_zero(before, factor * value);
    weight += entry * entry - before * before;
    if (entry == 0) {
      by_position_.clear(position, row);
      by_row_.clear(row, position);
    } else if (before == 0) {
      by_position_.set(position, row);
      by_row_.set(row, position);
    }
  }
  weights_[position] = std::max(weight, cancelled);
}

/// Leaves the new row in `row_`.
void WorkingBasis::scale_row(Index position, double factor) {
  row_.clear();
  weights_[position] = 0;
  by_position_.for_each(position, [&](Index row) {
    row_.push_back({row, at(position, row) *= factor});
    weights_[position] += row_.back().value * row_.back().value;
  });
  values_[position] *= factor;
}

bool WorkingBasis::replace(Index position, std::span<const Nonzero> plus, std::span<const Nonzero> minus,
                           double least_pivot) {
  touched_.clear();
  const auto gather = [&](std::span<const Nonzero> entries, double sign) {
    for (const Nonzero& entry : entries) {
      by_row_.for_each(entry.index, [&](Index other) {
        if (column_[other] == 0) touched_.push_back(other);
        column_[other] = sum_or_zero(column_[other], sign * entry.value * at(other, entry.index));
      });
    }
  };
  gather(plus, 1);
  gather(minus, -1);

  const bool stable = std::abs(column_[position]) >= least_pivot;
  if (stable) scale_row(position, 1 / column_[position]);
  for (const Index other : touched_) {
    if (stable && other != position && column_[other] != 0) {
      add_row(other, row_, -column_[other]);
      values_[other] -= column_[other] * values_[position];
    }
    column_[other] = 0;
  }
  return stable;
}

void WorkingBasis::change_reference(std::span<const Index> positions) {
  for (const Index other : positions.subspan(1)) {
    add_row(positions.front(), row(other), 1);
    values_[positions.front()] += values_[other];
  }
  scale_row(positions.front(), -1);
}

}  // namespace depotwise
