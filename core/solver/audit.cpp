#include "depotwise/core/solver/audit.hpp"

#include <algorithm>
#include <tuple>

#include "depotwise/core/recourse/shares.hpp"
#include "depotwise/core/runtime/random.hpp"

namespace depotwise {
namespace {

/// In a shuffled order, whatever is solved by the end is a fair sample. The mean scenario comes first.
std::vector<BatchRange> blocks_to_audit(const SecondStage& stage) {
  std::vector<BatchRange> blocks = Blocks(stage).divide_all(SIZE_MAX);
  Random random(1);
  for (BatchRange& block : blocks) random.shuffle(block);
  const std::size_t mean = stage.program().mean_scenario();
  blocks.front().insert(blocks.front().begin(), {mean, mean});
  return blocks;
}

void add_sums(const AuditTally& tally, double scale, Audit& audit) {
  for (const auto& [arc, sums] : tally.arcs) {
    audit.expected_flows[arc] += scale * sums.quantity;
    audit.expected_charges[arc] += scale * sums.charge;
  }
  for (std::size_t j = 0; j < audit.peak_throughput.size(); ++j) {
    audit.peak_throughput[j] = std::max(audit.peak_throughput[j], tally.peak_throughput[j]);
    audit.capacity_values[j] += scale * tally.capacity_values[j];
  }
  audit.checked += tally.checked;
}

void merge(const Program& program, std::span<const AuditTally> tallies, Audit& audit) {
  std::vector<AuditTally::Entry> entries;
  for (const AuditTally& tally : tallies) {
    entries.insert(entries.end(), tally.entries.begin(), tally.entries.end());
    if (!audit.failed_scenario) audit.failed_scenario = tally.failed_position;
    if (tally.mean_scenario)
      std::tie(audit.mean_scenario_cost, audit.mean_scenario_flows) = *tally.mean_scenario;
  }
  std::ranges::sort(entries, {}, &AuditTally::Entry::position);
  const std::span<const double> q = program.scenarios.probabilities();
  double mass = 0;
  for (const AuditTally::Entry& entry : entries) mass += q[entry.position];
  const double scale = entries.size() == q.size() ? 1 : 1 / mass;
  for (const AuditTally::Entry& entry : entries) {
    audit.sample.push_back(entry.position);
    audit.costs.push_back(entry.cost);
    audit.fill_rates.push_back(entry.fill_rate);
    audit.expected_revenue += scale * q[entry.position] * program.totals(entry.position).revenue;
  }
  audit.peak_throughput = audit.capacity_values = std::vector<double>(program.chain.centers.size());
  for (const AuditTally& tally : tallies) add_sums(tally, scale, audit);
}

}  // namespace

Audit audit_plan(const SecondStage& stage, const Plan& plan, const Deadline& checks, const Deadline& end,
                 double overtime) {
  const double began = end.elapsed();
  const std::vector<BatchRange> blocks = blocks_to_audit(stage);
  const AuditTimes times{checks, end, overtime};
  Audit audit{plan};
  merge(stage.program(),
        stage.shares ? stage.shares->tally_blocks(plan, blocks, times)
                     : tally_blocks(stage, plan, blocks, times),
        audit);
  audit.seconds = end.elapsed() - began;
  return audit;
}

}  // namespace depotwise
