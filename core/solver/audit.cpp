#include "depotwise/core/solver/audit.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <stdexcept>

#include "depotwise/core/recourse/clp_recourse.hpp"
#include "depotwise/core/runtime/parallel.hpp"
#include "depotwise/core/solver/wording.hpp"

namespace depotwise {
namespace {

/// Solves scenarios with both methods, and holds one against the other.
class Auditor {
 public:
  Auditor(const FlowGraph& graph, const Plan& plan, NetworkSimplex& kernel)
      : graph_(graph), opening_(opening_of(plan)), kernel_(kernel), clp_(graph, plan) {}

  std::optional<double> solve(std::size_t scenario) {
    const std::optional<double> claimed = kernel_.solve(scenario, opening_, {});
    if (!claimed) return std::nullopt;
    kernel_.save(basis_);
    const std::optional<double> cost = clp_.solve(scenario, &basis_);
    if (!cost ||
        std::abs(*cost - *claimed) > 1e-7 * (clp_.gross_cost() + graph_.full_revenue(scenario)) + 1e-9) {
      throw std::runtime_error("Clp and the network simplex disagree on " +
                               describe_scenario(graph_.scenarios(), scenario) + ": " +
                               (cost ? readable(*cost) : "infeasible") + " against " + readable(*claimed));
    }
    return cost;
  }

  [[nodiscard]] const ClpRecourse& clp() const { return clp_; }

  /// By center, what one more unit of capacity would save in the last scenario solved. A dual alone can
  /// overstate that where the flows just fit, so it is read again with a little capacity added.
  std::vector<double> capacity_values(std::size_t scenario) {
    std::vector<double> values(opening_.size());
    for (const Arc arc : basis_.saturated) {
      if (graph_.node(arc.tail).partner != arc.head) continue;
      const auto center = static_cast<std::size_t>(arc.tail - graph_.first(FlowGraph::inlets));
      opening_[center] = 1 + 1e-8;
      kernel_.solve(scenario, opening_, basis_);
      opening_[center] = 1;
      values[center] = std::max(
          0.0, kernel_.potentials()[arc.head] - kernel_.potentials()[arc.tail] - graph_.costs()[arc.tail]);
    }
    return values;
  }

 private:
  const FlowGraph& graph_;
  std::vector<double> opening_;
  NetworkSimplex& kernel_;
  ClpRecourse clp_;
  Basis basis_;
};

/// Sums over some scenarios, each weighted by its probability.
struct Totals {
  explicit Totals(const Network& network)
      : supplied(network.suppliers.size()),
        carried(network.centers.size()),
        peak(carried),
        capacity_value(carried),
        unmet(network.customers.size()) {}

  void add(const Totals& other, double weight) {
    const auto add_all = [weight](std::vector<double>& to, const std::vector<double>& from) {
      for (std::size_t n = 0; n < to.size(); ++n) to[n] += weight * from[n];
    };
    add_all(supplied, other.supplied);
    add_all(carried, other.carried);
    add_all(capacity_value, other.capacity_value);
    add_all(unmet, other.unmet);
    for (std::size_t j = 0; j < peak.size(); ++j) peak[j] = std::max(peak[j], other.peak[j]);
    inbound_cost += weight * other.inbound_cost;
    outbound_cost += weight * other.outbound_cost;
  }

  std::vector<double> supplied;
  std::vector<double> carried;
  std::vector<double> peak;
  std::vector<double> capacity_value;
  std::vector<double> unmet;
  double inbound_cost = 0;
  double outbound_cost = 0;
};

Totals tally(const Network& network, const ClpRecourse& clp) {
  Totals totals(network);
  clp.each_flow([&](QuantityKind kind, std::size_t item, double quantity, double unit_cost) {
    if (kind == QuantityKind::inbound_cost) {
      totals.supplied[network.inbound[item].from] += quantity;
      totals.inbound_cost += quantity * unit_cost;
    } else if (kind == QuantityKind::outbound_cost) {
      totals.carried[network.outbound[item].from] += quantity;
      totals.outbound_cost += quantity * unit_cost;
    } else {
      totals.unmet[item] = quantity;
    }
  });
  totals.peak = totals.carried;
  return totals;
}

void summarise(const FlowGraph& graph, const Plan& plan, const Totals& totals, Audit& audit) {
  const Network& network = graph.network();
  CostBreakdown& costs = audit.breakdown;
  costs = {
      .fixed = fixed_cost(network, plan), .inbound = totals.inbound_cost, .outbound = totals.outbound_cost};
  for (std::size_t i = 0; i < network.suppliers.size(); ++i) {
    costs.product += totals.supplied[i] * network.suppliers[i].product_cost;
    costs.processing += totals.supplied[i] * network.suppliers[i].processing_cost;
  }
  for (std::size_t k = 0; k < network.customers.size(); ++k) {
    costs.revenue += (graph.mean_amounts()[graph.at(FlowGraph::customers, k)] - totals.unmet[k]) *
                     network.customers[k].price;
    costs.shortage += totals.unmet[k] * network.customers[k].shortage_cost.value_or(0);
  }
  for (std::size_t j = 0; j < plan.size(); ++j) {
    if (!plan[j]) continue;
    costs.handling += totals.carried[j] * network.centers[j].handling_cost;
    const double capacity = graph.mean_amounts()[graph.at(FlowGraph::inlets, j)];
    CenterReport center{.center = j,
                        .throughput = totals.carried[j],
                        .peak_throughput = totals.peak[j],
                        .capacity_value = totals.capacity_value[j]};
    if (capacity > 0 && capacity < unlimited)
      center.utilisation = std::min(1.0, center.throughput / capacity);
    audit.centers.push_back(center);
  }
}

}  // namespace

Audit audit_plan(const FlowGraph& graph, const Plan& plan) {
  const Network& network = graph.network();
  const std::span<const double> q = graph.scenarios().probabilities();
  const double fixed = fixed_cost(network, plan);
  const std::size_t grain = std::max<std::size_t>(16, q.size() / 64);
  const Deadline never;
  RecourseEngine engine(graph, never);
  Audit audit{Costs(q.size()), std::vector<double>(q.size(), 1)};
  std::vector<Totals> parts((q.size() + grain - 1) / grain, Totals(network));
  parallel_ranges(q.size(), grain, [&](std::size_t begin, std::size_t end) {
    Auditor auditor(graph, plan, engine.kernel());
    for (std::size_t s = begin; s < end; ++s) {
      const std::optional<double> cost = auditor.solve(s);
      if (!cost)
        throw std::runtime_error("the plan to report cannot serve " +
                                 describe_scenario(graph.scenarios(), s));
      audit.costs[s] = fixed + *cost;
      Totals totals = tally(network, auditor.clp());
      totals.capacity_value = auditor.capacity_values(s);
      const double unmet = std::reduce(totals.unmet.begin(), totals.unmet.end());
      if (unmet > 0) audit.fill_rates[s] = std::max(0.0, 1 - unmet / graph.total_demand(s));
      parts[begin / grain].add(totals, q[s]);
    }
  });
  for (std::size_t n = 1; n < parts.size(); ++n) parts.front().add(parts[n], 1);
  summarise(graph, plan, parts.front(), audit);
  return audit;
}

std::optional<Flows> audited_flows(const FlowGraph& graph, const Plan& plan, std::size_t scenario) {
  NetworkSimplex kernel(graph);
  Auditor auditor(graph, plan, kernel);
  if (!auditor.solve(scenario)) return std::nullopt;
  return auditor.clp().flows();
}

}  // namespace depotwise
