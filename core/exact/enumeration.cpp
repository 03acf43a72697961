#include "depotwise/core/exact/enumeration.hpp"

#include <algorithm>
#include <utility>

#include "depotwise/core/runtime/parallel.hpp"

namespace depotwise {
namespace {

/// Plans are visited in Gray code order, so that each is one flip from the last, in blocks that run in
/// parallel.
constexpr std::size_t block_size = 32;
constexpr std::size_t blocks_in_batch = 16;

struct Block {
  std::size_t priced = 0;
  std::vector<std::pair<Plan, Costs>> contenders;
  Archive archive;
};

Plan plan_number(std::size_t number, const PlanSpace& space) {
  const std::size_t code = number ^ (number >> 1U);
  Plan plan = space.narrowest_plan();
  for (std::size_t bit = 0; bit < space.free().size(); ++bit)
    plan[space.free()[bit]] = ((code >> bit) & 1U) != 0;
  return plan;
}

Block visit_block(const Workspace& workspace, std::span<const Cut> bounds, std::size_t begin,
                  std::size_t end) {
  const Incumbent& incumbent = workspace.incumbent;
  const double cutoff = incumbent.cutoff();
  Appraiser appraiser(incumbent.measure(), workspace.engine.deadline(), Appraiser::Depth::local);
  Recourse recourse(workspace.engine, workspace.recourse);
  Block block{.archive = Archive(workspace.archive.room() / blocks_in_batch)};
  for (std::size_t number = begin; number < end; ++number) {
    const Plan plan = plan_number(number, workspace.space);
    const std::vector<double> opening = opening_of(plan);
    const auto refutes = [&](const Cut& cut) { return cut.at(opening) > cutoff; };
    if (!workspace.space.admits(plan) || std::any_of(bounds.begin(), bounds.end(), refutes)) continue;
    const Costs* known = workspace.archive.find(plan);
    const std::optional<Costs> costs = known ? *known : recourse.anchor(plan);
    ++block.priced;
    if (!costs) continue;
    if (!known) block.archive.add(plan, *costs);
    if (appraiser.appraise(plan, *costs, incumbent.start(), cutoff))
      block.contenders.emplace_back(plan, *costs);
  }
  return block;
}

}  // namespace

std::size_t enumerate_plans(const Workspace& workspace, std::span<const Cut> bounds) {
  const std::size_t total = std::size_t{1} << workspace.space.free().size();
  std::size_t priced = 0;
  for (std::size_t first = 0; first < total; first += block_size * blocks_in_batch) {
    workspace.engine.deadline().check();
    const std::size_t count = std::min(total - first, block_size * blocks_in_batch);
    std::vector<Block> blocks(blocks_in_batch);
    parallel_ranges(count, block_size, [&](std::size_t begin, std::size_t end) {
      blocks[begin / block_size] = visit_block(workspace, bounds, first + begin, first + end);
    });
    for (Block& block : blocks) {
      priced += block.priced;
      workspace.incumbent.count_plans(block.priced);
      workspace.archive.absorb(std::move(block.archive));
      for (const auto& [plan, costs] : block.contenders) workspace.incumbent.challenge(plan, costs);
    }
  }
  return priced;
}

}  // namespace depotwise
