#include <ClpSimplex.hpp>

#include "depotwise/core/exact/master/row_program.hpp"

namespace depotwise {
namespace {

class ClpRowProgram final : public RowProgram {
 public:
  ClpRowProgram(int variables, double floor) {
    model_.setLogLevel(0);
    model_.resize(0, variables);
    model_.setColumnBounds(variables - 1, floor, COIN_DBL_MAX);
    model_.setObjectiveCoefficient(variables - 1, 1);
    model_.scaling(0);
    model_.setPrimalTolerance(tolerance);
  }

  void add(const LinearRow& row) override {
    model_.addRow(static_cast<int>(row.columns.size()), row.columns.data(), row.values.data(), -COIN_DBL_MAX,
                  row.limit);
    if (model_.statusExists()) model_.setRowStatus(model_.numberRows() - 1, ClpSimplex::basic);
  }

  [[nodiscard]] bool is_slack(int row) const override {
    return !model_.statusExists() || model_.getRowStatus(row) == ClpSimplex::basic;
  }

  void remove(std::span<const int> rows) override {
    model_.deleteRows(static_cast<int>(rows.size()), rows.data());
  }

  Optimum solve(std::span<const double> low, std::span<const double> high) override {
    for (std::size_t j = 0; j < low.size(); ++j) model_.setColumnBounds(static_cast<int>(j), low[j], high[j]);
    model_.dual();
    if (!model_.isProvenOptimal()) {
      // A fresh primal run has the last word. Whatever else it ends in still leaves duals, and so a valid
      // bound.
      model_.allSlackBasis(true);
      model_.primal();
      if (model_.isProvenPrimalInfeasible()) return {};
    }
    Optimum optimum{{model_.primalColumnSolution(), model_.primalColumnSolution() + model_.numberColumns()}};
    for (int row = 0; row < model_.numberRows(); ++row)
      optimum.duals.push_back(-model_.dualRowSolution()[row]);
    return optimum;
  }

 private:
  ClpSimplex model_;
};

}  // namespace

std::unique_ptr<RowProgram> clp_row_program(std::size_t variables, double floor) {
  return std::make_unique<ClpRowProgram>(static_cast<int>(variables), floor);
}

}  // namespace depotwise
