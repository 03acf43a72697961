// A program's demands with the scenarios side by side, and a weight for each scenario. Read-only, so threads
// share it.
#pragma once

#include <span>
#include <vector>

#include "depotwise/core/program/program.hpp"
#include "depotwise/core/simd/kernels.hpp"

namespace depotwise {

struct DemandTable {
  /// The program must outlive the table.
  DemandTable(const Program& the_program, std::span<const double> the_weights);

  [[nodiscard]] std::size_t scenarios() const { return program.scenarios.size(); }
  /// The length of a row, which is padded with zeros for the vector kernels.
  [[nodiscard]] std::size_t width() const { return weights.size(); }
  [[nodiscard]] const double* row(std::size_t demand) const { return &units[demand * width()]; }

  const Program& program;
  simd::Vector weights;
  simd::Vector units;
  std::vector<double> expected;  ///< By demand, under the weights.
  std::vector<double> peak;
};

}  // namespace depotwise
