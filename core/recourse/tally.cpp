#include "depotwise/core/recourse/tally.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "depotwise/core/recourse/lp/flow_lp.hpp"
#include "depotwise/core/runtime/parallel.hpp"

namespace depotwise {
namespace {

/// Solves scenarios with the stage's kernel and with Clp, and holds one against the other.
class Auditor {
 public:
  Auditor(const SecondStage& stage, const Plan& plan, const Deadline& checks, const Deadline& end)
      : stage_(stage),
        opening_(opening_of(plan)),
        first_stage_(stage.program().first_stage.cost_of(plan)),
        checks_(checks),
        end_(end),
        kernel_(stage.subproblem(opening_, Linking::weak, nullptr, end_)) {}

  struct Solved {
    double cost;
    std::vector<ArcFlow> flows;
    bool checked;
  };

  std::optional<Solved> solve(std::size_t scenario) {
    end_.check();
    const std::optional<double> claimed = kernel_->solve(scenario);
    if (!claimed) return std::nullopt;
    if (stage_.is_clp() || checks_.passed())
      return Solved{first_stage_ + *claimed, kernel_->flows(), stage_.is_clp()};

    const Program& program = stage_.program();
    if (!clp_) clp_.emplace(program, opening_, end_);
    const std::optional<double> cost = clp_->solve(scenario, kernel_->flows());
    if (!cost ||
        std::abs(*cost - *claimed) > 1e-7 * (clp_->gross_cost() + program.totals(scenario).revenue) + 1e-9) {
      throw std::runtime_error("Clp and the faster kernel disagree on " +
                               describe_scenario(program, scenario) + ": " +
                               (cost ? readable(*cost) : "infeasible") + " against " + readable(*claimed));
    }
    return Solved{first_stage_ + *cost, clp_->flows(), true};
  }

  void end_at(const Deadline& end) { end_ = end; }

  std::vector<double> capacity_values() { return kernel_->capacity_values(); }

 private:
  const SecondStage& stage_;
  Opening opening_;
  double first_stage_;
  const Deadline& checks_;
  Deadline end_;
  std::unique_ptr<Subproblem> kernel_;
  std::optional<FlowLp> clp_;
};

ArcTotals totals_of(std::span<const ArcFlow> flows) {
  ArcTotals totals;
  for (const ArcFlow& flow : flows) {
    if (flow.quantity > 0) totals[flow.arc] += flow.quantity;
  }
  return totals;
}

void add_to(AuditTally& tally, const Program& program, const BatchItem& item, const Auditor::Solved& solved,
            std::span<const double> capacity_values) {
  const double weight = program.scenarios.probabilities()[item.scenario];
  const Realisation data(program, item.scenario);
  std::vector<double> throughput(program.chain.centers.size());
  double unmet = 0;
  for (const ArcFlow& flow : solved.flows) {
    if (flow.quantity == 0) continue;
    const Arc& arc = program.arcs[flow.arc];
    const Product& product = program.chain.products[arc.product];
    AuditTally::ArcSums& sums = tally.arcs[flow.arc];
    sums.quantity += weight * flow.quantity;
    sums.charge += weight * flow.quantity * data.cost(arc);
    if (arc.kind == Arc::Kind::shortage) unmet += flow.quantity * product.weight;
    if (arc.kind == Arc::Kind::throughput && arc.item < throughput.size())
      throughput[arc.item] += flow.quantity * product.volume;
  }
  for (std::size_t j = 0; j < throughput.size(); ++j) {
    tally.peak_throughput[j] = std::max(tally.peak_throughput[j], throughput[j]);
    tally.capacity_values[j] += weight * capacity_values[j];
  }
  tally.checked += solved.checked ? 1 : 0;
  tally.entries.push_back(
      {item.position, solved.cost, unmet > 0 ? std::max(0.0, 1 - unmet / data.totals().weight) : 1});
}

std::optional<CostAndFlows> cost_and_flows(const std::optional<Auditor::Solved>& solved) {
  return solved ? std::optional(CostAndFlows(solved->cost, totals_of(solved->flows))) : std::nullopt;
}

void tally_block(const SecondStage& stage, const Plan& plan, std::span<const BatchItem> block,
                 const AuditTimes& times, AuditTally& tally) {
  const bool has_mean = block.front().scenario == stage.program().mean_scenario();
  Auditor auditor(stage, plan, times.checks, has_mean ? times.end.moved_by(times.overtime) : times.end);
  if (has_mean) tally.mean_scenario = cost_and_flows(auditor.solve(block.front().scenario));
  for (const BatchItem& item : block.subspan(has_mean ? 1 : 0)) {
    const std::optional<Auditor::Solved> solved = auditor.solve(item.scenario);
    if (!solved) return void(tally.failed_position = item.position);
    add_to(tally, stage.program(), item, *solved, auditor.capacity_values());
    auditor.end_at(times.end);
  }
}

}  // namespace

std::vector<AuditTally> tally_blocks(const SecondStage& stage, const Plan& plan,
                                     std::span<const BatchRange> blocks, const AuditTimes& times) {
  const std::vector<double> zeros(stage.program().chain.centers.size());
  std::vector<AuditTally> tallies(blocks.size(), {.peak_throughput = zeros, .capacity_values = zeros});
  try {
    parallel_each(blocks.size(),
                  [&](std::size_t n) { tally_block(stage, plan, blocks[n], times, tallies[n]); });
  } catch (const Interrupted&) {
    // Those solved so far stand.
  }
  return tallies;
}

std::optional<CostAndFlows> audit_scenario(const SecondStage& stage, const Plan& plan, std::size_t scenario) {
  const Deadline never;
  return cost_and_flows(Auditor(stage, plan, never, never).solve(scenario));
}

}  // namespace depotwise
