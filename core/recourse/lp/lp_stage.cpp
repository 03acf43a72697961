#include "depotwise/core/recourse/lp/lp_stage.hpp"

#include <cmath>
#include <mutex>

#include "depotwise/core/recourse/lagrangian_cut.hpp"
#include "depotwise/core/recourse/lp/flow_lp.hpp"

namespace depotwise {
namespace {

class LpStage final : public SecondStage {
 public:
  using SecondStage::SecondStage;

  [[nodiscard]] std::unique_ptr<Subproblem> subproblem(std::span<const double> opening, Linking, WarmStarts*,
                                                       const Deadline& deadline) const override;

  [[nodiscard]] std::vector<Cut> capacity_cuts(std::size_t scenario) const override {
    return volume_cuts(deliveries(), scenario);
  }

  /// About a quarter of the sites are open, and the pivots grow with the demands.
  [[nodiscard]] double effort() const override {
    const auto demands = static_cast<double>(program().demands.size());
    return 5e-5 + 5e-8 * static_cast<double>(program().arcs.size()) * (1 + demands / 100);
  }

  /// Each range sets up a program of its own, which costs as much as a few solves.
  [[nodiscard]] std::size_t grain(Linking) const override { return 16; }

  [[nodiscard]] bool is_clp() const override { return true; }

  // Each is built when it is first needed, as it is about as large as the program.

  [[nodiscard]] const Deliveries& deliveries() const {
    std::call_once(sorted_, [&] { deliveries_.emplace(program()); });
    return *deliveries_;
  }

  [[nodiscard]] const Program& shortfall() const {
    std::call_once(built_, [&] { shortfall_.emplace(program().measuring(Program::Shortfall::both)); });
    return *shortfall_;
  }

 private:
  mutable std::once_flag sorted_;
  mutable std::optional<Deliveries> deliveries_;
  mutable std::once_flag built_;
  mutable std::optional<Program> shortfall_;
};

class LpSubproblem final : public Subproblem {
 public:
  LpSubproblem(const LpStage& stage, std::span<const double> opening, const Deadline& deadline)
      : stage_(stage), opening_(opening), deadline_(deadline), lp_(stage.program(), opening, deadline) {}

  std::optional<double> solve(std::size_t scenario) override {
    scenario_ = scenario;
    const std::optional<double> cost = lp_.solve(scenario);
    served_ = cost.has_value();
    return cost;
  }

  Cut cut() override {
    if (served_) return optimality_cut(stage_.deliveries(), scenario_, lp_.duals());
    if (!shortfall_) shortfall_.emplace(stage_.shortfall(), opening_, deadline_);
    shortfall_->solve(scenario_);
    return feasibility_cut(stage_.deliveries(), scenario_, shortfall_->duals());
  }

  [[nodiscard]] std::vector<ArcFlow> flows() const override { return lp_.flows(); }
  std::vector<double> capacity_values() override { return lp_.capacity_values(); }

 private:
  const LpStage& stage_;
  std::span<const double> opening_;
  const Deadline& deadline_;
  FlowLp lp_;
  std::optional<FlowLp> shortfall_;
  std::size_t scenario_ = 0;
  bool served_ = false;
};

std::unique_ptr<Subproblem> LpStage::subproblem(std::span<const double> opening, Linking, WarmStarts*,
                                                const Deadline& deadline) const {
  return std::make_unique<LpSubproblem>(*this, opening, deadline);
}

}  // namespace

std::unique_ptr<SecondStage> lp_stage(const Program& program) {
  return std::make_unique<LpStage>(program);
}

}  // namespace depotwise
