#include "depotwise/core/exact/merged_scenarios.hpp"

#include <algorithm>
#include <numeric>

#include "depotwise/core/recourse/shares.hpp"

namespace depotwise {
namespace {

struct Group {
  std::vector<std::size_t> members;
  double weight = 0;
  std::vector<double> center;
  double scatter = 0;  ///< The weighted sum of squared distances from the center.
};

/// Splits the group of widest scatter in two, again and again.
class Grouper {
 public:
  Grouper(std::span<const Cut> cuts, std::span<const double> weights) : cuts_(cuts), weights_(weights) {}

  [[nodiscard]] std::vector<Group> run(std::size_t most) const {
    std::vector<std::size_t> all;
    for (std::size_t s = 0; s < weights_.size(); ++s) {
      if (weights_[s] > 0) all.push_back(s);
    }
    std::vector<Group> groups{group_of(std::move(all))};
    while (groups.size() < most) {
      Group& widest = *std::ranges::max_element(groups, {}, &Group::scatter);
      auto [one, other] = halves(widest);
      if (one.members.empty() || other.members.empty()) break;
      widest = std::move(one);
      groups.push_back(std::move(other));
    }
    return groups;
  }

 private:
  [[nodiscard]] double distance(std::size_t s, std::span<const double> center) const {
    return std::transform_reduce(center.begin(), center.end(), cuts_[s].slopes.begin(), 0.0, std::plus<>(),
                                 [](double a, double b) { return (a - b) * (a - b); });
  }

  [[nodiscard]] Group group_of(std::vector<std::size_t> members) const {
    Group group{std::move(members)};
    for (const std::size_t s : group.members) group.weight += weights_[s];
    Cut mean;
    for (const std::size_t s : group.members) mean.add(cuts_[s], weights_[s] / group.weight);
    group.center = std::move(mean.slopes);
    for (const std::size_t s : group.members) group.scatter += weights_[s] * distance(s, group.center);
    return group;
  }

  /// By a few steps of two-means, from the center and the member furthest from it.
  [[nodiscard]] std::pair<Group, Group> halves(const Group& group) const {
    constexpr int steps = 4;
    const std::size_t furthest =
        std::ranges::max(group.members, {}, [&](std::size_t s) { return distance(s, group.center); });
    std::pair<Group, Group> parts{group, group_of({furthest})};
    for (int step = 0; step < steps && !parts.first.members.empty() && !parts.second.members.empty();
         ++step) {
      std::vector<std::size_t> one;
      std::vector<std::size_t> other;
      for (const std::size_t s : group.members)
        (distance(s, parts.first.center) <= distance(s, parts.second.center) ? one : other).push_back(s);
      parts = {group_of(std::move(one)), group_of(std::move(other))};
    }
    return parts;
  }

  std::span<const Cut> cuts_;
  std::span<const double> weights_;
};

/// Also appends each group's weight to `sums`.
Scenarios means_of(const Program& program, std::span<const Group> groups, std::span<const double> weights,
                   std::vector<double>& sums) {
  const Scenarios& scenarios = program.scenarios;
  const std::vector<double> base = base_values(program.chain);
  std::vector<Scenario> means;
  for (const Group& group : groups) {
    std::vector<double> values(scenarios.means().begin(), scenarios.means().end());
    for (const std::size_t quantity : scenarios.varying()) values[quantity] = 0;
    for (const std::size_t s : group.members) {
      for (std::size_t column = 0; const double value : scenarios.row(s))
        values[scenarios.varying()[column++]] += weights[s] / group.weight * value;
    }
    Scenario& mean = means.emplace_back();
    for (std::size_t quantity = 0; quantity < values.size(); ++quantity) {
      if (values[quantity] != base[quantity]) mean.changes.push_back({quantity, values[quantity]});
    }
    sums.push_back(group.weight);
  }
  return {program.chain, means};
}

}  // namespace

MergedScenarios::MergedScenarios(const RecourseEngine& engine, std::span<const Cut> cuts,
                                 std::span<const double> weights, std::size_t most_groups)
    : scenarios_(means_of(engine.program(), Grouper(cuts, weights).run(most_groups), weights, weights_)),
      program_(engine.program().chain, scenarios_),
      stage_(make_shared_stage(program_,
                               engine.stage().is_clp() ? RecourseSolver::clp : RecourseSolver::network)),
      engine_(*stage_, engine.deadline()),
      recourse_(engine_, Linking::strong) {}

}  // namespace depotwise
