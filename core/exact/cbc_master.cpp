#include "depotwise/core/exact/cbc_master.hpp"

#include <CbcEventHandler.hpp>
#include <CbcModel.hpp>
#include <OsiClpSolverInterface.hpp>
#include <algorithm>
#include <cmath>
#include <numeric>

namespace depotwise {
namespace {

class StopAtDeadline final : public CbcEventHandler {
 public:
  explicit StopAtDeadline(const Deadline& deadline) : deadline_(deadline) {}

  using CbcEventHandler::event;
  CbcAction event(CbcEvent) override { return deadline_.passed() ? stop : noAction; }
  [[nodiscard]] CbcEventHandler* clone() const override { return new StopAtDeadline(*this); }

 private:
  const Deadline& deadline_;
};

/// Adds  (cut − shift) / unit − θ ≤ 0, or the same without θ.
void add_master_row(OsiSolverInterface& solver, const Cut& cut, double shift, double unit,
                    bool bounds_objective) {
  CoinPackedVector row;
  for (std::size_t j = 0; j < cut.slopes.size(); ++j) {
    if (cut.slopes[j] != 0) row.insert(static_cast<int>(j), cut.slopes[j] / unit);
  }
  if (bounds_objective) row.insert(static_cast<int>(cut.slopes.size()), -1);
  solver.addRow(row, -COIN_DBL_MAX, std::clamp((shift - cut.constant) / unit, -1e15, 1e15));
}

}  // namespace

std::vector<Cut> limit_cuts(const Network& network) {
  const std::size_t centers = network.centers.size();
  std::vector<Cut> cuts;
  if (network.min_open > 0)
    cuts.push_back({static_cast<double>(network.min_open), std::vector<double>(centers, -1)});
  if (network.max_open.value_or(centers) < centers)
    cuts.push_back({-static_cast<double>(*network.max_open), std::vector<double>(centers, 1)});
  if (!affordable(network, fixed_cost(network, widest_plan(network)))) {
    Cut& budget = cuts.emplace_back(Cut{-network.budget, {}});
    for (const Center& center : network.centers) budget.slopes.push_back(center.fixed_cost);
  }
  return cuts;
}

Cut no_good_cut(const Plan& plan) {
  Cut cut{1 - static_cast<double>(open_count(plan)), {}};
  for (const bool open : plan) cut.slopes.push_back(open ? 1 : -1);
  return cut;
}

MasterOutcome solve_with_cbc(const MasterProblem& problem, const Network& network, std::size_t most_nodes,
                             const Deadline& deadline) {
  deadline.check();
  const auto centers = static_cast<int>(network.centers.size());
  OsiClpSolverInterface solver;
  solver.messageHandler()->setLogLevel(0);
  for (int j = 0; j < centers; ++j) {
    const CenterStatus status = network.centers[j].status;
    solver.addCol(0, nullptr, nullptr, status == CenterStatus::open ? 1 : 0,
                  status == CenterStatus::closed ? 0 : 1, 0);
    solver.setInteger(j);
  }
  solver.addCol(0, nullptr, nullptr, -1e9, 1e9, 1);

  // CBC's tolerances are absolute, and it aborts on huge numbers, so every row is brought to the same size.
  constexpr double scaled_slope = 1e4;
  double unit = 0;
  for (const Cut& cut : problem.objective) unit = std::max(unit, cut.steepest() / scaled_slope);
  double shift = -unlimited;
  for (const Cut& cut : problem.objective) shift = std::max(shift, cut.constant);
  if (unit == 0) unit = 1;
  for (const Cut& cut : problem.objective) add_master_row(solver, cut, shift, unit, true);
  for (const Cut& cut : problem.constraints)
    add_master_row(solver, cut, 0, cut.steepest() > 0 ? cut.steepest() : 1, false);

  ClpSolve no_signal_handler;
  no_signal_handler.setSpecialOption(2, 1);
  no_signal_handler.setPresolveType(ClpSolve::presolveOff);
  solver.setSolveOptions(no_signal_handler);
  CbcModel model(solver);
  const StopAtDeadline handler(deadline);
  model.passInEventHandler(&handler);
  model.setLogLevel(0);
  model.setMaximumNodes(static_cast<int>(most_nodes));
  model.setCutoffIncrement(1e-7);
  model.setIntegerTolerance(1e-9);
  model.setNumberStrong(0);
  model.setNumberBeforeTrust(0);
  model.branchAndBound();
  deadline.check();

  MasterOutcome outcome{.complete = model.isProvenOptimal() || model.isProvenInfeasible(),
                        .nodes = static_cast<std::size_t>(model.getNodeCount()) + 1};
  if (const double* solution = model.bestSolution()) {
    outcome.plan.emplace();
    for (int j = 0; j < centers; ++j) outcome.plan->push_back(solution[j] > 0.5);
    if (outcome.complete) outcome.bound = shift + unit * (model.getObjValue() - 1e-7);
  } else if (outcome.complete) {
    outcome.bound = unlimited;
  }
  return outcome;
}

}  // namespace depotwise
