#include "depotwise/core/exact/dives.hpp"

#include <algorithm>
#include <utility>

namespace depotwise {
namespace {

/// The flags that the optimum leaves fractional, the most nearly set first. Reduced costs may have fixed
/// some since.
std::vector<std::size_t> undecided_flags(const Box& box, const Relaxation& relaxation, std::size_t flags) {
  std::vector<std::size_t> undecided;
  for (std::size_t j = 0; j < flags; ++j) {
    if (box.low[j] < box.high[j] && is_fractional(relaxation.point[j])) undecided.push_back(j);
  }
  std::ranges::stable_sort(undecided, std::greater<>(), [&](std::size_t j) { return relaxation.point[j]; });
  return undecided;
}

/// Sets the flags that are set already, and a share of the undecided. Where the master then has no point
/// below the cutoff, only the first of those is set, or failing that cleared.
void step_down(MasterLp& master, Box& box, const Relaxation& from, std::span<const std::size_t> undecided,
               std::size_t flags, double cutoff) {
  for (std::size_t j = 0; j < flags; ++j) {
    if (!is_fractional(from.point[j]) && from.point[j] > 0.5) box.low[j] = box.high[j];
  }
  const auto many = static_cast<std::size_t>(tuning::dive_share * static_cast<double>(undecided.size()));
  for (const std::size_t count : {many, std::size_t{1}}) {
    if (count == 0) continue;
    Box narrower = box;
    for (const std::size_t j : undecided.first(count)) narrower.low[j] = 1;
    if (master.solve(narrower).bound >= cutoff) continue;
    box = std::move(narrower);
    return;
  }
  box.high[undecided.front()] = 0;
}

}  // namespace

void dive(NodeSolver& solver, Node node, Relaxation relaxation, Pruner& pruner) {
  while (!solver.exhausted()) {
    const std::vector<std::size_t> undecided = undecided_flags(node.box, relaxation, solver.flags());
    if (undecided.empty()) return;
    step_down(solver.master(), node.box, relaxation, undecided, solver.flags(), pruner.cutoff());
    node.ceiling = unlimited;
    const std::optional<Relaxation> next = solver.tighten(node, pruner, tuning::dive_cutting);
    if (!next) return;
    relaxation = *next;
  }
}

}  // namespace depotwise
