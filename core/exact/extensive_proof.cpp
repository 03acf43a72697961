#include "depotwise/core/exact/extensive_proof.hpp"

#include <CglClique.hpp>
#include <CglFlowCover.hpp>
#include <CglGomory.hpp>
#include <CglKnapsackCover.hpp>
#include <CglMixedIntegerRounding2.hpp>
#include <CglProbing.hpp>
#include <CoinPackedMatrix.hpp>
#include <cmath>
#include <unordered_map>

#include "depotwise/core/exact/cbc.hpp"
#include "depotwise/core/exact/extensive_form.hpp"

namespace depotwise {
namespace {

/// Gathers a linear program for CBC.
class CbcLoader final : public LinearWriter {
 public:
  void row(const std::string& name, Sense sense, double right_side) override {
    const int at = row_number(name);
    row_low_[at] = sense == Sense::at_most ? -COIN_DBL_MAX : right_side;
    row_high_[at] = sense == Sense::at_least ? COIN_DBL_MAX : right_side;
    note(right_side);
  }

  void column(std::string, double cost, Bounds bounds) override {
    starts_.push_back(static_cast<CoinBigIndex>(rows_.size()));
    costs_.push_back(cost);
    low_.push_back(std::max(bounds.low, -COIN_DBL_MAX));
    high_.push_back(std::min(bounds.high, COIN_DBL_MAX));
    largest_ = std::max(largest_, std::abs(cost));
  }

  void entry(const std::string& row, double value) override {
    if (value == 0) return;
    rows_.push_back(row_number(row));
    entries_.push_back(value);
    largest_ = std::max(largest_, std::abs(value));
  }

  /// Whether CBC's absolute tolerances suit the numbers.
  [[nodiscard]] bool well_scaled() const { return largest_ <= 1e8 && smallest_side_ >= 1e-3; }

  void load(OsiSolverInterface& solver) {
    starts_.push_back(static_cast<CoinBigIndex>(rows_.size()));
    solver.loadProblem(static_cast<int>(costs_.size()), static_cast<int>(row_low_.size()), starts_.data(),
                       rows_.data(), entries_.data(), low_.data(), high_.data(), costs_.data(),
                       row_low_.data(), row_high_.data());
  }

 private:
  int row_number(const std::string& name) {
    const auto [found, fresh] = numbers_.try_emplace(name, static_cast<int>(numbers_.size()));
    if (fresh) {
      row_low_.push_back(0);
      row_high_.push_back(0);
    }
    return found->second;
  }

  void note(double right_side) {
    largest_ = std::max(largest_, std::abs(right_side));
    if (right_side != 0) smallest_side_ = std::min(smallest_side_, std::abs(right_side));
  }

  std::unordered_map<std::string, int> numbers_;
  std::vector<double> row_low_, row_high_, costs_, low_, high_, entries_;
  std::vector<CoinBigIndex> starts_;
  std::vector<int> rows_;
  double largest_ = 0;
  double smallest_side_ = unlimited;
};

/// CBC copies the generators. A frequency of −1 lets it decide at the root whether one is worth keeping.
void add_cut_generators(CbcModel& model) {
  CglProbing probing;
  probing.setUsingObjective(1);
  probing.setMaxPass(1);
  probing.setRowCuts(3);
  CglGomory gomory;
  CglKnapsackCover covers;
  CglMixedIntegerRounding2 rounding(1, true, 1);
  CglFlowCover flow_covers;
  model.addCutGenerator(&probing, -1);
  model.addCutGenerator(&covers, -1);
  model.addCutGenerator(&rounding, -1);
  model.addCutGenerator(&flow_covers, -1);
  model.addCutGenerator(&gomory, -1);
}

/// Sites first, then sizes, then sources: each settles much of what follows.
void set_priorities(CbcModel& model, const Decisions& decisions) {
  std::vector<int> priorities(decisions.size(), 3);
  std::fill_n(priorities.begin(), decisions.source_flags(0).first, 2);
  std::fill_n(priorities.begin(), decisions.sites(), 1);
  model.findIntegers(false);
  model.passInPriorities(priorities.data(), false);
}

}  // namespace

ProofOutcome prove_extensive_form(const Workspace& workspace, const Objective& objective, double gap,
                                  double most_nodes, Proof& proof) {
  const PlanSpace& space = workspace.space;
  const Deadline& deadline = workspace.engine.deadline();
  Incumbent& incumbent = workspace.incumbent;
  const std::size_t flags = space.decisions().size();

  CbcLoader loader;
  describe_extensive_form(space.program(), objective, {space.narrowest(), space.widest()}, space.all_rules(),
                          Linking::strong, loader);
  if (!loader.well_scaled()) return ProofOutcome::refused;
  OsiClpSolverInterface solver;
  loader.load(solver);
  tame(solver, deadline);
  for (int flag = 0; flag < static_cast<int>(flags); ++flag) solver.setInteger(flag);

  CbcModel model(solver);
  model.setLogLevel(0);
  add_cut_generators(model);
  set_priorities(model, space.decisions());
  model.setMaximumNodes(static_cast<int>(std::min(most_nodes, 1e9)));
  model.setIntegerTolerance(1e-8);
  model.setNumberStrong(5);
  model.setNumberBeforeTrust(3);
  // Each cutoff is this far below the best plan, and so the end of the search proves a bound within the gap.
  const double size = incumbent.best() ? std::max(1.0, std::abs(incumbent.objective())) : 1;
  const double margin = std::max(0.5 * gap * size, tie_tolerance(size));
  model.setCutoffIncrement(margin);
  if (incumbent.best()) model.setCutoff(incumbent.objective() - margin);

  Recourse recourse(workspace.engine);
  bool trusted = true;
  double seen = COIN_DBL_MAX;
  const auto take_stock = [&] {
    if (model.bestSolution() == nullptr || model.getObjValue() >= seen) return;
    seen = model.getObjValue();
    const Plan plan = plan_in(model.bestSolution(), flags);
    const std::optional<Costs> costs = space.allows(plan) ? recourse.evaluate(plan) : std::nullopt;
    incumbent.count_plans(1);
    if (costs) incumbent.challenge(plan, *costs);
    trusted &= incumbent.objective() <= seen + std::max(margin, 1e-7 * std::abs(seen));
  };
  const auto bound = [&] {
    return std::min({model.getBestPossibleObjValue(), seen - margin, incumbent.objective() - margin});
  };
  std::exception_ptr failure;
  branch_and_bound(model, deadline, [&] {
    try {
      ++proof.nodes;
      take_stock();
      if (trusted) incumbent.raise_bound(bound());
    } catch (...) {
      failure = std::current_exception();
      model.sayEventHappened();
    }
  });
  if (failure) std::rethrow_exception(failure);
  take_stock();
  if (!trusted) return ProofOutcome::refused;
  if (!model.isProvenOptimal() && !model.isProvenInfeasible()) return ProofOutcome::bounded;
  if (incumbent.best()) incumbent.raise_bound(std::min(seen, incumbent.objective()) - margin);
  return ProofOutcome::proved;
}

}  // namespace depotwise
