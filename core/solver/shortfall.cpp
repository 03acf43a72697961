#include "depotwise/core/solver/shortfall.hpp"

#include <algorithm>
#include <utility>

#include "depotwise/core/solver/wording.hpp"

namespace depotwise {
namespace {

/// The network in which the second stage's cost is the demand that must be served and is not: flows are free,
/// and only the shortage of a customer who may not go short costs anything.
Network shortage_network(Network network) {
  for (Supplier& supplier : network.suppliers) supplier.product_cost = supplier.processing_cost = 0;
  for (Center& center : network.centers) center.fixed_cost = center.handling_cost = 0;
  for (Lane& lane : network.inbound) lane.cost = 0;
  for (Lane& lane : network.outbound) lane.cost = 0;
  for (Customer& customer : network.customers) {
    customer.price = 0;
    customer.shortage_cost = customer.shortage_cost ? 0 : 1;
  }
  return network;
}

/// The same demands and capacities, without the lane costs.
Scenarios without_costs(const Network& network, const Scenarios& scenarios) {
  const Quantities& quantities = scenarios.quantities();
  const std::size_t first = quantities.index(QuantityKind::demand, 0);
  const std::span<const std::size_t> varying = scenarios.varying();
  const auto skipped =
      static_cast<std::size_t>(std::lower_bound(varying.begin(), varying.end(), first) - varying.begin());
  std::vector<std::size_t> columns;
  for (std::size_t quantity = first; quantity < quantities.size(); ++quantity) {
    if (scenarios.means()[quantity] < unlimited) columns.push_back(quantity);
  }
  std::vector<double> values(scenarios.means().begin(), scenarios.means().end());
  std::vector<double> table;
  for (std::size_t s = 0; s < scenarios.size(); ++s) {
    for (std::size_t d = skipped; d < varying.size(); ++d) values[varying[d]] = scenarios.row(s)[d];
    for (const std::size_t quantity : columns) table.push_back(values[quantity]);
  }
  return {network, std::move(columns), std::move(table), scenarios.probabilities()};
}

/// Reads one scenario's minimum cut from the potentials of the shortage network, which are 1 on its far side.
class MinimumCut {
 public:
  MinimumCut(const FlowGraph& graph, const Plan& plan, std::size_t scenario,
             std::span<const double> potentials)
      : graph_(graph),
        network_(graph.network()),
        plan_(plan),
        potentials_(potentials),
        amounts_(graph.mean_amounts()) {
    graph.load_amounts(scenario, amounts_);
    for (std::size_t k = 0; k < network_.customers.size(); ++k) {
      const NodeId v = graph.at(FlowGraph::customers, k);
      if (!network_.customers[k].shortage_cost && beyond(v) && amounts_[v] > 0) customers.push_back(k);
    }
    for (const std::size_t k : customers) demand += amounts_[graph.at(FlowGraph::customers, k)];
    find_full_arcs();
    find_closed_centers();
  }

  std::vector<std::size_t> customers;
  double demand = 0;
  std::vector<Fault> binding;
  std::vector<std::string> closed_centers;  ///< Those with a lane to one of the customers.

 private:
  [[nodiscard]] bool beyond(NodeId v) const { return potentials_[v] > 0.5; }
  [[nodiscard]] bool crosses(NodeId tail, NodeId head) const {
    return potentials_[tail] < 0.5 && beyond(head);
  }

  void add(const std::string& place, std::size_t item, const std::string& code, const std::string& what,
           double capacity) {
    binding.push_back({"/network/" + place + "/" + std::to_string(item) + "/capacity", code,
                       what + " at " + readable(capacity) + " units"});
  }

  void find_full_arcs() {
    for (std::size_t i = 0; i < network_.suppliers.size(); ++i) {
      const NodeId v = graph_.at(FlowGraph::suppliers, i);
      if (beyond(v))
        add("suppliers", i, "supplier_capacity", "supplier " + describe_node(network_.suppliers[i]),
            amounts_[v]);
    }
    for (std::size_t j = 0; j < network_.centers.size(); ++j) {
      const NodeId inlet = graph_.at(FlowGraph::inlets, j);
      if (crosses(inlet, graph_.at(FlowGraph::outlets, j)))
        add("centers", j, "center_capacity", "center " + describe_node(network_.centers[j]), amounts_[inlet]);
    }
    const auto find_full_lanes = [&](const std::string& place, const std::vector<Lane>& lanes,
                                     FlowGraph::Tier tails, const auto& origins, FlowGraph::Tier heads,
                                     const auto& destinations) {
      for (std::size_t n = 0; n < lanes.size(); ++n) {
        const Lane& lane = lanes[n];
        if (!crosses(graph_.at(tails, lane.from), graph_.at(heads, lane.to))) continue;
        add(place, n, "lane_capacity",
            "the lane from " + describe_node(origins[lane.from]) + " to " +
                describe_node(destinations[lane.to]),
            lane.capacity);
      }
    };
    find_full_lanes("inbound/lanes", network_.inbound, FlowGraph::suppliers, network_.suppliers,
                    FlowGraph::inlets, network_.centers);
    find_full_lanes("outbound/lanes", network_.outbound, FlowGraph::outlets, network_.centers,
                    FlowGraph::customers, network_.customers);
  }

  void find_closed_centers() {
    for (std::size_t j = 0; j < plan_.size(); ++j) {
      const auto lanes = graph_.outbound(j);
      const auto helps = [&](const FlowGraph::CenterLane& lane) {
        return beyond(lane.other) && amounts_[lane.other] > 0;
      };
      if (!plan_[j] && graph_.connected(j) && std::any_of(lanes.begin(), lanes.end(), helps))
        closed_centers.push_back(describe_node(network_.centers[j]));
    }
  }

  const FlowGraph& graph_;
  const Network& network_;
  const Plan& plan_;
  std::span<const double> potentials_;
  std::vector<double> amounts_;
};

Infeasibility put_into_words(const MinimumCut& cut, const Network& network, const std::string& opening_words,
                             double shortfall) {
  std::vector<std::string> names;
  std::vector<std::string> limits;
  for (const std::size_t k : cut.customers) names.push_back(describe_node(network.customers[k]));
  for (const Fault& fault : cut.binding) limits.push_back(fault.message);
  const std::string who = (names.size() == 1 ? "customer " : "customers ") + listed(names);
  const bool only_suppliers = std::all_of(cut.binding.begin(), cut.binding.end(), [](const Fault& fault) {
    return fault.code == "supplier_capacity";
  });

  Infeasibility reason{.shortfall = shortfall, .customers = cut.customers, .binding = cut.binding};
  reason.message = opening_words + ": " + who + (names.size() == 1 ? " needs " : " need ") +
                   readable(cut.demand) + " units";
  if (limits.empty()) {
    reason.code = "unreachable_customer";
    reason.message += ", but no route leads there through an open center.";
    reason.remedy = "Add a lane from an open center that can be supplied";
  } else {
    reason.code = only_suppliers ? "supplier_capacity" : "insufficient_capacity";
    reason.message += ", but only " + readable(cut.demand - shortfall) + " can get there, " +
                      readable(shortfall) + " short. The limit is " + listed(limits, 5) + ".";
    reason.remedy = "Add at least " + readable(shortfall) + " units of capacity there";
  }
  if (!cut.closed_centers.empty() && (limits.empty() || !only_suppliers)) {
    reason.remedy += cut.closed_centers.size() == 1 ? ", or open " : ", or open some of ";
    reason.remedy += listed(cut.closed_centers);
  }
  reason.remedy += ", or set a shortage_cost so that demand may go unmet.";
  reason.message += " " + reason.remedy;
  return reason;
}

}  // namespace

std::optional<Infeasibility> explain_shortfall(const FlowGraph& graph, const Plan& plan,
                                               const std::string& premise, const Deadline& deadline) {
  const Network network = shortage_network(graph.network());
  const Scenarios scenarios = without_costs(network, graph.scenarios());
  const FlowGraph shortages(network, scenarios);
  RecourseEngine engine(shortages, deadline);
  const Costs unserved = *Recourse(engine, RecourseSolver::network).price(plan);
  const auto worst =
      static_cast<std::size_t>(std::max_element(unserved.begin(), unserved.end()) - unserved.begin());
  if (unserved[worst] <= 0) return std::nullopt;

  std::string words = premise + ", the demand cannot be met";
  if (scenarios.size() > 1) {
    const auto failures = static_cast<std::size_t>(
        std::count_if(unserved.begin(), unserved.end(), [](double units) { return units > 0; }));
    words += failures == 1 ? " in "
                           : " in " + readable(static_cast<double>(failures)) + " of " +
                                 counted(scenarios.size(), "scenario") + ". The worst is ";
    words += describe_scenario(graph.scenarios(), worst);
  }
  engine.kernel().solve(worst, opening_of(plan), {});
  Infeasibility reason = put_into_words(MinimumCut(graph, plan, worst, engine.kernel().potentials()),
                                        graph.network(), words, unserved[worst]);
  reason.scenario = worst;
  return reason;
}

}  // namespace depotwise
