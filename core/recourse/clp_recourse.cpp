#include "depotwise/core/recourse/clp_recourse.hpp"

#include <ClpSimplex.hpp>
#include <algorithm>
#include <cmath>
#include <numeric>
#include <stdexcept>
#include <tuple>

namespace depotwise {
namespace {

/// Flows are scaled so that a scenario's demand is about this much, which makes Clp's absolute tolerance the
/// same share of it as the network simplex allows.
constexpr double scaled_demand = 4096;
constexpr double primal_tolerance = 1e-8;
constexpr double dual_tolerance = 1e-9;
/// Clp treats larger costs as infinite in places, and aborts on much larger ones.
constexpr double largest_scaled_cost = 1e9;

/// A power of two, so that scaling loses nothing.
double unit_near(double size) {
  return size > 1e-200 ? std::exp2(std::ceil(std::log2(size))) : 1;
}

}  // namespace

ClpRecourse::ClpRecourse(const FlowGraph& graph, const Plan& plan)
    : graph_(graph),
      fixed_cost_(fixed_cost(graph.network(), plan)),
      values_(graph.scenarios().means().begin(), graph.scenarios().means().end()),
      model_(std::make_unique<ClpSimplex>()) {
  add_columns(plan);
  load_problem();
}

ClpRecourse::~ClpRecourse() = default;

void ClpRecourse::add_columns(const Plan& plan) {
  const Network& network = graph_.network();
  const auto add = [&](NodeId tail, NodeId head, QuantityKind kind, std::size_t item, double cost,
                       double capacity) {
    columns_.push_back({{tail, head}, kind, item, cost, capacity});
  };
  for (std::size_t i = 0; i < network.suppliers.size(); ++i) {
    const Supplier& supplier = network.suppliers[i];
    add(FlowGraph::root, graph_.at(FlowGraph::suppliers, i), QuantityKind::supplier_capacity, i,
        supplier.product_cost + supplier.processing_cost, supplier.capacity);
  }
  for (std::size_t n = 0; n < network.inbound.size(); ++n) {
    const Lane& lane = network.inbound[n];
    if (!plan[lane.to]) continue;
    add(graph_.at(FlowGraph::suppliers, lane.from), graph_.at(FlowGraph::inlets, lane.to),
        QuantityKind::inbound_cost, n, lane.cost, lane.capacity);
  }
  for (std::size_t j = 0; j < plan.size(); ++j) {
    if (!plan[j]) continue;
    add(graph_.at(FlowGraph::inlets, j), graph_.at(FlowGraph::outlets, j), QuantityKind::center_capacity, j,
        network.centers[j].handling_cost, network.centers[j].capacity);
  }
  for (std::size_t n = 0; n < network.outbound.size(); ++n) {
    const Lane& lane = network.outbound[n];
    if (!plan[lane.from]) continue;
    add(graph_.at(FlowGraph::outlets, lane.from), graph_.at(FlowGraph::customers, lane.to),
        QuantityKind::outbound_cost, n, lane.cost, lane.capacity);
  }
  for (std::size_t k = 0; k < network.customers.size(); ++k) {
    const Customer& customer = network.customers[k];
    if (!customer.shortage_cost) continue;
    add(FlowGraph::root, graph_.at(FlowGraph::customers, k), QuantityKind::demand, k,
        *customer.shortage_cost + customer.price, unlimited);
  }
  std::sort(columns_.begin(), columns_.end(), [](const Column& a, const Column& b) {
    return std::tie(a.arc.head, a.arc.tail) < std::tie(b.arc.head, b.arc.tail);
  });
  first_column_.resize(graph_.size() + 1);
  for (const Column& column : columns_) ++first_column_[column.arc.head + 1];
  std::partial_sum(first_column_.begin(), first_column_.end(), first_column_.begin());
  flow_.resize(columns_.size());
}

/// A row for each node says that what arrives, less what leaves, is its demand. The root's row is free, and
/// so are the inlets' when there are no suppliers.
void ClpRecourse::load_problem() {
  std::vector<CoinBigIndex> starts{0};
  std::vector<int> rows;
  std::vector<double> entries;
  for (const Column& column : columns_) {
    rows.insert(rows.end(), {column.arc.tail, column.arc.head});
    entries.insert(entries.end(), {-1, 1});
    starts.push_back(static_cast<CoinBigIndex>(rows.size()));
  }
  const std::vector<double> zero(graph_.size());
  model_->setLogLevel(0);
  model_->loadProblem(static_cast<int>(columns_.size()), graph_.size(), starts.data(), rows.data(),
                      entries.data(), nullptr, nullptr, nullptr, zero.data(), zero.data());
  const NodeId free_rows = graph_.network().suppliers.empty() ? graph_.end(FlowGraph::inlets) : 1;
  for (NodeId v = 0; v < free_rows; ++v) model_->setRowBounds(v, -COIN_DBL_MAX, COIN_DBL_MAX);
  model_->scaling(0);
  model_->setPrimalTolerance(primal_tolerance);
  model_->setDualTolerance(dual_tolerance);
  model_->createStatus();
}

void ClpRecourse::load_scenario(std::size_t scenario) {
  const Scenarios& scenarios = graph_.scenarios();
  for (std::size_t d = 0; d < scenarios.varying().size(); ++d)
    values_[scenarios.varying()[d]] = scenarios.row(scenario)[d];
  const auto value = [&](QuantityKind kind, std::size_t item) {
    return values_[scenarios.quantities().index(kind, item)];
  };

  double demand = 0;
  revenue_ = 0;
  const std::vector<Customer>& customers = graph_.network().customers;
  for (std::size_t k = 0; k < customers.size(); ++k) {
    demand += value(QuantityKind::demand, k);
    revenue_ += value(QuantityKind::demand, k) * customers[k].price;
  }
  flow_unit_ = unit_near(demand / scaled_demand);
  for (std::size_t k = 0; k < customers.size(); ++k) {
    const double scaled = value(QuantityKind::demand, k) / flow_unit_;
    model_->setRowBounds(graph_.at(FlowGraph::customers, k), scaled, scaled);
  }

  double least = unlimited;
  double most = 0;
  for (Column& column : columns_) {
    if (column.kind < QuantityKind::demand) column.cost = value(column.kind, column.item);
    if (column.kind > QuantityKind::demand) column.capacity = value(column.kind, column.item);
    least = std::min(least, column.cost > 0 ? column.cost : unlimited);
    most = std::max(most, column.cost);
  }
  cost_unit_ =
      most > 0 ? unit_near(std::max({least, std::min(most / 1e3, 1e3 * least), most / largest_scaled_cost}))
               : 1;
  for (std::size_t c = 0; c < columns_.size(); ++c) {
    model_->setObjectiveCoefficient(static_cast<int>(c), columns_[c].cost / cost_unit_);
    model_->setColumnUpper(static_cast<int>(c), std::min(columns_[c].capacity, demand) / flow_unit_);
  }
}

std::optional<int> ClpRecourse::column_between(NodeId a, NodeId b) const {
  const auto first = columns_.begin() + first_column_[std::max(a, b)];
  const auto last = columns_.begin() + first_column_[std::max(a, b) + 1];
  const NodeId tail = std::min(a, b);
  const auto found =
      std::partition_point(first, last, [&](const Column& column) { return column.arc.tail < tail; });
  if (found == last || found->arc.tail != tail) return std::nullopt;
  return static_cast<int>(found - columns_.begin());
}

void ClpRecourse::load_basis(const Basis& basis) {
  for (int c = 0; c < model_->numberColumns(); ++c) model_->setColumnStatus(c, ClpSimplex::atLowerBound);
  for (const Arc arc : basis.saturated) {
    if (const auto column = column_between(arc.tail, arc.head))
      model_->setColumnStatus(*column, ClpSimplex::atUpperBound);
  }
  const bool free_goods = graph_.network().suppliers.empty();
  for (NodeId v = 0; v < graph_.size(); ++v) model_->setRowStatus(v, ClpSimplex::isFixed);
  for (NodeId v = 0; v < graph_.size(); ++v) {
    const NodeId parent = basis.parent[v];
    if (const auto column = parent < 0 ? std::nullopt : column_between(v, parent)) {
      model_->setColumnStatus(*column, ClpSimplex::basic);
    } else {
      // Without suppliers, the slack of an inlet's free row stands for the lane that feeds it.
      model_->setRowStatus(free_goods ? std::max(v, parent) : v, ClpSimplex::basic);
    }
  }
}

/// The dual simplex can give up, or cry infeasible, from a poor start. So look for any flow at all, from
/// scratch and without costs, and optimise from there.
void ClpRecourse::solve_in_two_phases() {
  for (int c = 0; c < model_->numberColumns(); ++c) model_->setObjectiveCoefficient(c, 0);
  model_->allSlackBasis(true);
  model_->dual();
  if (!model_->isProvenOptimal()) return;
  for (int c = 0; c < model_->numberColumns(); ++c)
    model_->setObjectiveCoefficient(c, columns_[c].cost / cost_unit_);
  model_->primal();
}

std::optional<double> ClpRecourse::solve(std::size_t scenario, const Basis* start) {
  load_scenario(scenario);
  if (columns_.empty()) {
    if (graph_.total_demand(scenario) > 0) return std::nullopt;
    return gross_cost_ = 0;
  }
  if (start != nullptr) load_basis(*start);
  model_->dual();
  if (!model_->isProvenOptimal()) solve_in_two_phases();
  if (model_->isProvenPrimalInfeasible()) return std::nullopt;
  if (!model_->isProvenOptimal())
    throw std::runtime_error("Clp could not solve a second stage: status " +
                             std::to_string(model_->status()) + "." +
                             std::to_string(model_->secondaryStatus()));

  gross_cost_ = 0;
  for (std::size_t c = 0; c < columns_.size(); ++c) {
    const double scaled = model_->primalColumnSolution()[c];
    flow_[c] = scaled > primal_tolerance / 4 ? scaled * flow_unit_ : 0;
    gross_cost_ += flow_[c] * columns_[c].cost;
  }
  return gross_cost_ - revenue_;
}

Flows ClpRecourse::flows() const {
  const Network& network = graph_.network();
  Flows flows{std::vector<double>(network.inbound.size()), std::vector<double>(network.outbound.size()),
              std::vector<double>(network.customers.size()), revenue_ - gross_cost_ - fixed_cost_};
  each_flow([&](QuantityKind kind, std::size_t item, double quantity, double) {
    (kind == QuantityKind::inbound_cost    ? flows.inbound
     : kind == QuantityKind::outbound_cost ? flows.outbound
                                           : flows.unmet)[item] = quantity;
  });
  return flows;
}

}  // namespace depotwise
