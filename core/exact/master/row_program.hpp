// The linear program under the Benders master: minimise the last variable, subject to rows a·x ≤ limit that
// come and go, with every other variable in a finite range. Each solve starts from the last.
#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <vector>

namespace depotwise {

struct LinearRow {
  std::vector<int> columns;
  std::vector<double> values;
  double limit = 0;
};

class RowProgram {
 public:
  /// A row may be broken by this much.
  static constexpr double tolerance = 1e-7;

  struct Optimum {
    std::vector<double> point;  ///< Empty if the rows cannot be met.
    std::vector<double> duals;  ///< By row. They are only as good as the tolerances, and may be below 0.
  };

  virtual ~RowProgram() = default;

  virtual void add(const LinearRow& row) = 0;
  /// Whether the row had no part in the last optimum. Only such rows may be removed.
  [[nodiscard]] virtual bool is_slack(int row) const = 0;
  /// Ascending. The others keep their order.
  virtual void remove(std::span<const int> rows) = 0;

  /// The ranges are of all variables but the last.
  virtual Optimum solve(std::span<const double> low, std::span<const double> high) = 0;
};

/// Both take the number of variables, and the least that the last may be.
std::unique_ptr<RowProgram> clp_row_program(std::size_t variables, double floor);
std::unique_ptr<RowProgram> dense_row_program(std::size_t variables, double floor);

}  // namespace depotwise
