#include "depotwise/core/solver/audit.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <stdexcept>
#include <unordered_map>

#include "depotwise/core/recourse/lp/flow_lp.hpp"
#include "depotwise/core/runtime/parallel.hpp"
#include "depotwise/core/runtime/random.hpp"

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

/// Sums over some scenarios, each weighted by its probability.
class Tally {
 public:
  struct Entry {
    std::size_t scenario;
    double cost;
    double fill_rate;
  };

  explicit Tally(const Program& program)
      : program_(&program), peak_(program.chain.centers.size()), values_(peak_) {}

  void add(std::size_t s, const Auditor::Solved& solved, std::span<const double> capacity_values) {
    const double weight = program_->scenarios.probabilities()[s];
    const Realisation data(*program_, s);
    std::vector<double> throughput(peak_.size());
    double unmet = 0;
    for (const ArcFlow& flow : solved.flows) {
      if (flow.quantity == 0) continue;
      const Arc& arc = program_->arcs[flow.arc];
      const Product& product = program_->chain.products[arc.product];
      auto& [quantity, charge] = arcs_[flow.arc];
      quantity += weight * flow.quantity;
      charge += weight * flow.quantity * data.cost(arc);
      if (arc.kind == Arc::Kind::shortage) unmet += flow.quantity * product.weight;
      if (arc.kind == Arc::Kind::throughput && arc.item < peak_.size())
        throughput[arc.item] += flow.quantity * product.volume;
    }
    for (std::size_t j = 0; j < peak_.size(); ++j) {
      peak_[j] = std::max(peak_[j], throughput[j]);
      values_[j] += weight * capacity_values[j];
    }
    checked_ += solved.checked ? 1 : 0;
    entries.push_back({s, solved.cost, unmet > 0 ? std::max(0.0, 1 - unmet / data.totals().weight) : 1});
  }

  void add_to(Audit& audit, double scale) const {
    for (const auto& [arc, sums] : arcs_) {
      audit.expected_flows[arc] += scale * sums.first;
      audit.expected_charges[arc] += scale * sums.second;
    }
    for (std::size_t j = 0; j < peak_.size(); ++j) {
      audit.peak_throughput[j] = std::max(audit.peak_throughput[j], peak_[j]);
      audit.capacity_values[j] += scale * values_[j];
    }
    audit.checked += checked_;
  }

  std::vector<Entry> entries;
  std::optional<std::size_t> failed_scenario;

 private:
  const Program* program_;
  std::unordered_map<Index, std::pair<double, double>> arcs_;
  std::vector<double> peak_;
  std::vector<double> values_;
  std::size_t checked_ = 0;
};

void merge(const Program& program, std::span<const Tally> tallies, Audit& audit) {
  std::vector<Tally::Entry> entries;
  for (const Tally& tally : tallies) {
    entries.insert(entries.end(), tally.entries.begin(), tally.entries.end());
    if (!audit.failed_scenario) audit.failed_scenario = tally.failed_scenario;
  }
  std::ranges::sort(entries, {}, &Tally::Entry::scenario);
  const std::span<const double> q = program.scenarios.probabilities();
  double mass = 0;
  for (const Tally::Entry& entry : entries) mass += q[entry.scenario];
  const double scale = entries.size() == q.size() ? 1 : 1 / mass;
  for (const Tally::Entry& entry : entries) {
    audit.sample.push_back(entry.scenario);
    audit.costs.push_back(entry.cost);
    audit.fill_rates.push_back(entry.fill_rate);
    audit.expected_revenue += scale * q[entry.scenario] * program.totals(entry.scenario).revenue;
  }
  audit.peak_throughput = audit.capacity_values = std::vector<double>(program.chain.centers.size());
  for (const Tally& tally : tallies) tally.add_to(audit, scale);
}

}  // namespace

Audit audit_plan(const SecondStage& stage, const Plan& plan, const Deadline& checks, const Deadline& end,
                 double overtime) {
  const Program& program = stage.program();
  const double began = end.elapsed();
  // In a shuffled order, whatever is solved by the end is a fair sample. The mean scenario comes first.
  std::vector<std::size_t> order(program.scenarios.size());
  std::iota(order.begin(), order.end(), 0);
  Random(1).shuffle(order);
  const std::size_t grain = std::max(std::clamp<std::size_t>(order.size() / 4, 1, 16), order.size() / 64);

  Audit audit{plan};
  std::vector<Tally> tallies((order.size() + grain - 1) / grain, Tally(program));
  const auto audit_part = [&](std::size_t part) {
    Auditor auditor(stage, plan, checks, part == 0 ? end.moved_by(overtime) : end);
    if (const auto mean = part == 0 ? auditor.solve(program.mean_scenario()) : std::nullopt) {
      audit.mean_scenario_cost = mean->cost;
      audit.mean_scenario_flows = totals_of(mean->flows);
    }
    for (const std::size_t s :
         std::span(order).subspan(part * grain, std::min(grain, order.size() - part * grain))) {
      const std::optional<Auditor::Solved> solved = auditor.solve(s);
      if (!solved) return void(tallies[part].failed_scenario = s);
      tallies[part].add(s, *solved, auditor.capacity_values());
      auditor.end_at(end);
    }
  };
  try {
    parallel_each(tallies.size(), audit_part);
  } catch (const Interrupted&) {
    // Those solved so far are the sample.
  }
  merge(program, tallies, audit);
  audit.seconds = end.elapsed() - began;
  return audit;
}

std::optional<std::pair<double, ArcTotals>> audit_scenario(const SecondStage& stage, const Plan& plan,
                                                           std::size_t scenario) {
  const Deadline never;
  const auto solved = Auditor(stage, plan, never, never).solve(scenario);
  return solved ? std::optional(std::pair(solved->cost, totals_of(solved->flows))) : std::nullopt;
}

}  // namespace depotwise
