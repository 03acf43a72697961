#include "depotwise/core/simd/kernels.hpp"

#include <bit>
#include <cstdint>
#include <limits>

// Highway includes this file again for each instruction set.
#define HWY_DISABLED_TARGETS \
  (HWY_SSSE3 | HWY_SSE4 | HWY_AVX3_DL | HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128)
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "depotwise/core/simd/kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace depotwise::simd::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
constexpr hn::CappedTag<double, width> tag;
constexpr double infinity = std::numeric_limits<double>::infinity();

Least least_entry(const double* matrix, std::span<const Row> rows, const double* column_terms, double sign,
                  std::size_t columns) {
  // A place is row × 2^26 + column, held as a double so that it shares the masks of the values.
  constexpr int row_shift = 26;
  const auto next_row = hn::Set(tag, 1 << row_shift);
  auto best = hn::Set(tag, infinity);
  auto best_place = hn::Zero(tag);
  auto first_row = hn::Iota(tag, 0);
  for (std::size_t c = 0; c < columns; c += hn::Lanes(tag)) {
    auto least = hn::Set(tag, infinity);
    auto least_place = first_row;
    auto place = first_row;
    for (const Row& row : rows) {
      const auto value = hn::LoadU(tag, matrix + row.start + c) + hn::Set(tag, row.term);
      least_place = hn::IfThenElse(value < least, place, least_place);
      least = hn::Min(value, least);
      place += next_row;
    }
    least = hn::MulAdd(hn::Set(tag, sign), hn::LoadU(tag, column_terms + c), least);
    const auto better = hn::Or(least < best, hn::And(least == best, least_place < best_place));
    best = hn::IfThenElse(better, least, best);
    best_place = hn::IfThenElse(better, least_place, best_place);
    first_row += hn::Set(tag, static_cast<double>(hn::Lanes(tag)));
  }
  const auto value = hn::MinOfLanes(tag, best);
  const auto places = hn::IfThenElse(best == value, best_place, hn::Set(tag, infinity));
  const auto place =
      static_cast<std::size_t>(static_cast<std::int64_t>(hn::GetLane(hn::MinOfLanes(tag, places))));
  return {hn::GetLane(value), place >> row_shift, place & ((1U << row_shift) - 1)};
}

/// Sums `term(i, sum)` over a padded range in several chains, so that additions do not wait for each other.
template <class Term>
HWY_INLINE double sum_over(std::size_t count, Term term) {
  const std::size_t lanes = hn::Lanes(tag);
  auto a = hn::Zero(tag);
  auto b = a;
  auto c = a;
  auto d = a;
  std::size_t i = 0;
  for (; i + 4 * lanes <= count; i += 4 * lanes) {
    a = term(i, a);
    b = term(i + lanes, b);
    c = term(i + 2 * lanes, c);
    d = term(i + 3 * lanes, d);
  }
  for (; i < count; i += lanes) a = term(i, a);
  return hn::GetLane(hn::SumOfLanes(tag, (a + b) + (c + d)));
}

using Sum = hn::Vec<decltype(tag)>;

double subtract_scaled(double* target, const double* source, double factor, std::size_t count) {
  return sum_over(count, [=](std::size_t i, Sum sum) HWY_ATTR {
    const auto value =
        hn::NegMulAdd(hn::Set(tag, factor), hn::LoadU(tag, source + i), hn::LoadU(tag, target + i));
    hn::StoreU(value, tag, target + i);
    return hn::MulAdd(value, value, sum);
  });
}

double dot(const double* a, const double* b, std::size_t count) {
  return sum_over(count, [=](std::size_t i, Sum sum) HWY_ATTR {
    return hn::MulAdd(hn::LoadU(tag, a + i), hn::LoadU(tag, b + i), sum);
  });
}

double squared_distance(const double* a, const double* b, std::size_t count) {
  return sum_over(count, [=](std::size_t i, Sum sum) HWY_ATTR {
    const auto difference = hn::LoadU(tag, a + i) - hn::LoadU(tag, b + i);
    return hn::MulAdd(difference, difference, sum);
  });
}

double capped_dot(const double* amounts, const double* costs, const double* weights, double cap,
                  std::size_t count) {
  return sum_over(count, [=](std::size_t i, Sum sum) HWY_ATTR {
    const auto cost = hn::Min(hn::LoadU(tag, costs + i), hn::Set(tag, cap) * hn::LoadU(tag, weights + i));
    return hn::MulAdd(hn::LoadU(tag, amounts + i), cost, sum);
  });
}

void add_uncapped(double* target, const double* amounts, const double* costs, const double* weights,
                  double cap, std::size_t count) {
  for (std::size_t i = 0; i < count; i += hn::Lanes(tag)) {
    const auto below = hn::LoadU(tag, costs + i) < hn::Set(tag, cap) * hn::LoadU(tag, weights + i);
    hn::StoreU(hn::LoadU(tag, target + i) + hn::IfThenElseZero(below, hn::LoadU(tag, amounts + i)), tag,
               target + i);
  }
}

double longest_step(const double* values, const double* rates, double sign, const double* low,
                    const double* high, double slack, double least_rate, std::size_t count) {
  auto step = hn::Set(tag, infinity);
  for (std::size_t i = 0; i < count; i += hn::Lanes(tag)) {
    const auto rate = hn::LoadU(tag, rates + i) * hn::Set(tag, sign);
    const auto value = hn::LoadU(tag, values + i);
    const auto room = hn::IfThenElse(rate > hn::Zero(tag), hn::LoadU(tag, high + i) - value,
                                     value - hn::LoadU(tag, low + i));
    const auto limit = (hn::Max(room, hn::Zero(tag)) + hn::Set(tag, slack)) / hn::Abs(rate);
    step = hn::IfThenElse(hn::Abs(rate) > hn::Set(tag, least_rate), hn::Min(step, limit), step);
  }
  return hn::GetLane(hn::MinOfLanes(tag, step));
}

std::size_t break_records(double* records, const double* values, std::size_t count, std::size_t* broken) {
  std::size_t found = 0;
  for (std::size_t i = 0; i < count; i += hn::Lanes(tag)) {
    const auto value = hn::LoadU(tag, values + i);
    const auto record = hn::LoadU(tag, records + i);
    std::uint8_t bits[8];
    hn::StoreMaskBits(tag, value < record, bits);
    if (bits[0] == 0) continue;
    hn::StoreU(hn::Min(value, record), tag, records + i);
    for (unsigned lanes = bits[0]; lanes != 0; lanes &= lanes - 1)
      broken[found++] = i + std::countr_zero(lanes);
  }
  return found;
}

}  // namespace depotwise::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace depotwise::simd {

HWY_EXPORT(least_entry);
HWY_EXPORT(subtract_scaled);
HWY_EXPORT(dot);
HWY_EXPORT(squared_distance);
HWY_EXPORT(capped_dot);
HWY_EXPORT(add_uncapped);
HWY_EXPORT(longest_step);
HWY_EXPORT(break_records);

Least least_entry(const double* matrix, std::span<const Row> rows, const double* column_terms, double sign,
                  std::size_t columns) {
  return HWY_DYNAMIC_DISPATCH(least_entry)(matrix, rows, column_terms, sign, columns);
}

double subtract_scaled(double* target, const double* source, double factor, std::size_t count) {
  return HWY_DYNAMIC_DISPATCH(subtract_scaled)(target, source, factor, count);
}

double dot(const double* a, const double* b, std::size_t count) {
  return HWY_DYNAMIC_DISPATCH(dot)(a, b, count);
}

double squared_distance(const double* a, const double* b, std::size_t count) {
  return HWY_DYNAMIC_DISPATCH(squared_distance)(a, b, count);
}

double capped_dot(const double* amounts, const double* costs, const double* weights, double cap,
                  std::size_t count) {
  return HWY_DYNAMIC_DISPATCH(capped_dot)(amounts, costs, weights, cap, count);
}

void add_uncapped(double* target, const double* amounts, const double* costs, const double* weights,
                  double cap, std::size_t count) {
  HWY_DYNAMIC_DISPATCH(add_uncapped)(target, amounts, costs, weights, cap, count);
}

double longest_step(const double* values, const double* rates, double sign, const double* low,
                    const double* high, double slack, double least_rate, std::size_t count) {
  return HWY_DYNAMIC_DISPATCH(longest_step)(values, rates, sign, low, high, slack, least_rate, count);
}

std::size_t break_records(double* records, const double* values, std::size_t count, std::size_t* broken) {
  return HWY_DYNAMIC_DISPATCH(break_records)(records, values, count, broken);
}

}  // namespace depotwise::simd
#endif
