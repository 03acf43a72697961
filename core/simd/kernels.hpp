// The solver's inner loops. Each is compiled for AVX-512, AVX2 and plain code, and chosen when the program
// runs.
#pragma once

#include <boost/align/aligned_allocator.hpp>
#include <cstddef>
#include <span>
#include <vector>

namespace depotwise::simd {

/// Rows and columns that the kernels read are padded to a multiple of this many doubles.
inline constexpr std::size_t width = 8;

constexpr std::size_t padded(std::size_t count) {
  return (count + width - 1) / width * width;
}

using Vector = std::vector<double, boost::alignment::aligned_allocator<double, width * sizeof(double)>>;

/// A row of a matrix, by its first slot, and a term that is added to all of its entries.
struct Row {
  std::size_t start;
  double term;
};

struct Least {
  double value;
  std::size_t row;  ///< A position in the list of rows.
  std::size_t column;
};

/// The least  matrix[row.start + c] + row.term + sign × column_terms[c]  over the rows and all c below
/// `columns`. Sums that are NaN take no part. The value is infinite if nothing does; among equals the
/// earliest row wins, then the earliest column.
Least least_entry(const double* matrix, std::span<const Row> rows, const double* column_terms, double sign,
                  std::size_t columns);

/// target −= factor × source. Returns the squared length of the new target. `count` is padded.
double subtract_scaled(double* target, const double* source, double factor, std::size_t count);

/// `count` is padded in both.
double dot(const double* a, const double* b, std::size_t count);
double squared_distance(const double* a, const double* b, std::size_t count);

/// Σ amounts[i] × min(costs[i], cap × weights[i]). The cap is finite, and `count` is padded.
double capped_dot(const double* amounts, const double* costs, const double* weights, double cap,
                  std::size_t count);
/// Adds to the target the amounts whose costs are below that cap.
void add_uncapped(double* target, const double* amounts, const double* costs, const double* weights,
                  double cap, std::size_t count);

/// For padded vectors, over the length of the first.
inline double dot(const Vector& a, const Vector& b) {
  return dot(a.data(), b.data(), a.size());
}
inline void add_scaled(Vector& target, const Vector& source, double factor) {
  subtract_scaled(target.data(), source.data(), -factor, target.size());
}

/// The first step at which some  values[i] + step × sign × rates[i]  is `slack` outside [low[i], high[i]].
/// Rates smaller than `least_rate` count as 0. `count` is padded.
double longest_step(const double* values, const double* rates, double sign, const double* low,
                    const double* high, double slack, double least_rate, std::size_t count);

/// Lowers each record to its value where that is less. Writes those positions to `broken`, which has room for
/// `count` of them, and returns how many there are. `count` is padded.
std::size_t break_records(double* records, const double* values, std::size_t count, std::size_t* broken);

}  // namespace depotwise::simd
