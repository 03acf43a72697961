#include "depotwise/core/recourse/batch.hpp"

#include <algorithm>
#include <atomic>
#include <numeric>

#include "depotwise/core/runtime/parallel.hpp"

namespace depotwise {
namespace {

/// Small blocks can keep many ranks busy, and large ones spread the cost of setting up a subproblem or Clp.
std::size_t count_blocks(std::size_t scenarios, std::size_t grain) {
  constexpr std::size_t most = 240;
  const std::size_t size = std::clamp<std::size_t>(scenarios / 4, 1, std::clamp<std::size_t>(grain, 4, 16));
  const std::size_t count = scenarios / size;
  // A dozen is shared evenly by 2, 3, 4 or 6.
  const std::size_t unit = count >= 12 ? 12 : 2;
  return count < 4 ? count : std::min(count / unit * unit, most);
}

ScenarioAnswer answer_of(Subproblem& subproblem, const Batch& batch, std::size_t scenario) {
  if (batch.accuracy == Accuracy::exact) {
    const std::optional<double> cost = subproblem.solve(scenario);
    return {cost, batch.cuts ? subproblem.cut() : Cut()};
  }
  const bool served = subproblem.approach(scenario);
  Cut cut = subproblem.cut();
  return {served ? std::optional(cut.at(batch.opening)) : std::nullopt, std::move(cut)};
}

}  // namespace

Blocks::Blocks(const SecondStage& stage)
    : scenarios_(stage.program().scenarios.size()),
      count_(count_blocks(scenarios_, stage.grain(Linking::weak))) {}

std::vector<BatchRange> Blocks::divide(std::span<const std::size_t> scenarios, std::size_t grain) const {
  std::vector<BatchItem> items(scenarios.size());
  for (std::size_t n = 0; n < items.size(); ++n) items[n] = {n, scenarios[n]};
  const auto block = [&](const BatchItem& item) { return of(item.scenario); };
  std::ranges::stable_sort(items, {}, block);

  std::vector<BatchRange> ranges;
  for (std::span<const BatchItem> rest = items; !rest.empty();) {
    auto left = static_cast<std::size_t>(std::ranges::upper_bound(rest, block(rest.front()), {}, block) -
                                         rest.begin());
    for (std::size_t pieces = std::max<std::size_t>(1, left / grain); pieces > 0; --pieces) {
      const std::span<const BatchItem> piece = rest.first(left / pieces);
      ranges.emplace_back(piece.begin(), piece.end());
      rest = rest.subspan(piece.size());
      left -= piece.size();
    }
  }
  return ranges;
}

std::vector<BatchRange> Blocks::divide_all(std::size_t grain) const {
  std::vector<std::size_t> all(scenarios_);
  std::iota(all.begin(), all.end(), 0);
  return divide(all, grain);
}

std::vector<RangeAnswers> solve_batch(const SecondStage& stage, const Batch& batch,
                                      std::span<const BatchRange> ranges, WarmStarts* starts,
                                      const Deadline& deadline) {
  std::vector<RangeAnswers> answers(ranges.size());
  std::atomic<std::size_t> first_failure = SIZE_MAX;
  const auto solve_range = [&](std::size_t number) {
    const BatchRange& range = ranges[number];
    if (range.front().position > first_failure) return;
    const auto subproblem = stage.subproblem(batch.opening, batch.linking, starts, deadline);
    RangeAnswers found;
    found.reserve(range.size());
    for (std::size_t n = 0; n < range.size() && range[n].position < first_failure; ++n) {
      if (n + 1 < range.size()) {
        subproblem->prefetch(range[n + 1].scenario);
      } else if (number + 1 < ranges.size() && !batch.keep) {
        subproblem->prefetch(ranges[number + 1].front().scenario);
      }
      found.push_back(answer_of(*subproblem, batch, range[n].scenario));
      if (batch.keep) subproblem->keep();
      if (found.back().cost || !batch.until_failure) continue;
      for (std::size_t seen = first_failure; range[n].position < seen;)
        first_failure.compare_exchange_weak(seen, range[n].position);
    }
    answers[number] = std::move(found);
  };

  // A thread takes several short ranges at once.
  std::size_t items = 0;
  for (const BatchRange& range : ranges) items += range.size();
  const std::size_t at_once = stage.grain(batch.linking) * ranges.size() / std::max<std::size_t>(items, 1);
  parallel_ranges(ranges.size(), std::max<std::size_t>(at_once, 1), [&](std::size_t begin, std::size_t end) {
    deadline.check();
    for (std::size_t number = begin; number < end; ++number) solve_range(number);
  });
  return answers;
}

}  // namespace depotwise
