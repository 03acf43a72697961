#include "depotwise/core/search/plan_space.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "depotwise/core/robust/ambiguity_set.hpp"

namespace depotwise {

PlanSpace::PlanSpace(const FlowGraph& graph) : network_(graph.network()), free_(free_centers(network_)) {
  find_capacity_cuts(graph);
  find_rivals(graph);
}

/// One cut for each of the scenarios that need the largest share of all capacity. Where capacities are
/// constant that is the scenario of highest demand alone.
void PlanSpace::find_capacity_cuts(const FlowGraph& graph) {
  const Scenarios& scenarios = graph.scenarios();
  std::vector<NodeId> must_be_served;
  for (std::size_t k = 0; k < network_.customers.size(); ++k) {
    if (!network_.customers[k].shortage_cost) must_be_served.push_back(graph.at(FlowGraph::customers, k));
  }
  if (must_be_served.empty()) return;

  std::vector<double> amounts = graph.mean_amounts();
  std::vector<double> load(scenarios.size());
  for (std::size_t s = 0; s < scenarios.size(); ++s) {
    graph.load_amounts(s, amounts);
    double capacity = 1;
    for (const NodeId v : must_be_served) load[s] += amounts[v];
    for (const std::size_t j : free_)
      capacity += std::min(amounts[graph.at(FlowGraph::inlets, j)], load[s] * 0.999);
    load[s] /= capacity;
  }
  const bool capacities_vary =
      !scenarios.varying().empty() &&
      scenarios.quantities().place(scenarios.varying().back()).kind > QuantityKind::demand;
  std::vector<std::size_t> tightest = descending_order(load);
  tightest.resize(std::min<std::size_t>(tightest.size(), capacities_vary ? 16 : 1));
  CutMaker maker(graph);
  for (const std::size_t s : tightest) capacity_cuts_.push_back(maker.feasibility(s, must_be_served));
}

void PlanSpace::find_rivals(const FlowGraph& graph) {
  constexpr std::size_t most_customers = 256;
  constexpr std::size_t most_rivals = 48;
  const std::size_t sampled = std::min(network_.customers.size(), most_customers);
  const std::size_t stride = simd::padded(sampled);
  simd::Vector profiles(free_.size() * stride);
  for (std::size_t n = 0; n < sampled; ++n) {
    const NodeId customer = graph.at(FlowGraph::customers, n * network_.customers.size() / sampled);
    const auto cost = [&](std::size_t j) {
      return graph.costs()[graph.slot(customer, graph.at(FlowGraph::outlets, j))];
    };
    double dearest = 0;
    for (const std::size_t j : free_) dearest = std::max(dearest, cost(j) < unlimited ? cost(j) : 0);
    for (std::size_t a = 0; a < free_.size(); ++a)
      profiles[a * stride + n] = std::min(cost(free_[a]), 1.5 * dearest);
  }
  rivals_.resize(network_.centers.size());
  std::vector<double> likeness(free_.size());
  for (std::size_t a = 0; a < free_.size(); ++a) {
    for (std::size_t b = 0; b < free_.size(); ++b) {
      likeness[b] = -simd::squared_distance(&profiles[a * stride], &profiles[b * stride], stride);
    }
    for (const std::size_t b : descending_order(likeness)) {
      if (b != a && rivals_[free_[a]].size() < most_rivals) rivals_[free_[a]].push_back(free_[b]);
    }
  }
}

Plan PlanSpace::narrowest_plan() const {
  Plan plan;
  for (const Center& center : network_.centers) plan.push_back(center.status == CenterStatus::open);
  return plan;
}

const Cut* PlanSpace::broken_cut(const Plan& plan, std::span<const Cut> extra_cuts) const {
  const std::vector<double> opening = opening_of(plan);
  for (const std::span<const Cut> cuts : {std::span<const Cut>(capacity_cuts_), extra_cuts}) {
    for (const Cut& cut : cuts) {
      if (cut.at(opening) > 1e-10 * std::abs(cut.constant)) return &cut;
    }
  }
  return nullptr;
}

bool PlanSpace::admits(const Plan& plan) const {
  return within_limits(network_, plan) && broken_cut(plan, {}) == nullptr;
}

bool PlanSpace::repair(Plan& plan, std::span<const Cut> extra_cuts, Random& random) const {
  for (std::size_t j = 0; j < plan.size(); ++j) {
    if (network_.centers[j].status != CenterStatus::candidate)
      plan[j] = network_.centers[j].status == CenterStatus::open;
  }
  // Flips the center in the given state whose score, blurred at random, is highest; a score of 0 rules one
  // out.
  const auto flip_best = [&](bool open, auto score) {
    std::optional<std::size_t> best;
    double best_score = 0;
    for (const std::size_t j : free_) {
      const double blurred = plan[j] == open ? score(j) * (0.25 + random.fraction()) : 0;
      if (blurred > best_score) best = j;
      best_score = std::max(best_score, blurred);
    }
    if (best) plan[*best].flip();
    return best.has_value();
  };
  const auto price = [&](std::size_t j) {
    return network_.budget < unlimited ? network_.centers[j].fixed_cost + 1e-3 * network_.budget + 1e-9 : 1;
  };

  const Cut* last_broken = nullptr;
  for (std::size_t step = 0; step < 100 + 4 * free_.size(); ++step) {
    const std::size_t count = open_count(plan);
    bool flipped = false;
    if (count > network_.max_open.value_or(count) || !affordable(network_, fixed_cost(network_, plan))) {
      flipped = flip_best(true, [&](std::size_t j) {
        return price(j) / (1e-9 - (last_broken ? last_broken->slopes[j] : 0));
      });
    } else if (const Cut* cut = broken_cut(plan, extra_cuts)) {
      last_broken = cut;
      flipped = flip_best(false, [&](std::size_t j) { return -cut->slopes[j] / price(j); });
    } else if (count < network_.min_open) {
      flipped = flip_best(false, [&](std::size_t j) { return 1 / price(j); });
    } else {
      return true;
    }
    if (!flipped) break;
  }
  return false;
}

}  // namespace depotwise
