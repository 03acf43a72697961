#include "depotwise/core/recourse/lp/flow_lp.hpp"

#include <ClpSimplex.hpp>
#include <CoinPackedMatrix.hpp>
#include <algorithm>
#include <bit>
#include <cmath>
#include <stdexcept>

#include "depotwise/core/runtime/clp_stop.hpp"

namespace depotwise {
namespace {

/// Flows are scaled so that a scenario's demand is about this much, which makes Clp's absolute tolerance the
/// same share of it as the network simplex allows.
constexpr double scaled_demand = 4096;
constexpr double primal_tolerance = 1e-8;
constexpr double dual_tolerance = 1e-9;

/// Clp treats larger costs as infinite in places, and aborts on much larger ones.
constexpr double largest_scaled_cost = 1e9;

/// Clp's `startFinishOptions`: keep the work areas and the factors after a solve, and use them in the next.
constexpr int keep_factors = 1;
constexpr int reuse_factors = 1 | 2 | 4;

/// A power of two, so that scaling loses nothing.
double unit_near(double size) {
  return size > 1e-200 ? std::exp2(std::ceil(std::log2(size))) : 1;
}

}  // namespace

FlowLp::FlowLp(const Program& program, std::span<const double> opening, const Deadline& deadline)
    : program_(program),
      opening_(opening),
      deadline_(deadline),
      node_rows_(program.node_count(), -1),
      model_(std::make_unique<ClpSimplex>()) {
  for (const Product& product : program.chain.products) {
    volume_unit_ = std::max(volume_unit_, product.volume);
    weight_unit_ = std::max(weight_unit_, product.weight);
  }
  choose_columns();
  load_matrix();
}

FlowLp::~FlowLp() = default;

void FlowLp::choose_columns() {
  const auto add = [&](Index first, Index end) {
    for (Index a = first; a < end; ++a) {
      const Arc& arc = program_.arcs[a];
      const double share = gate_opening(opening_, arc.gate);
      if (share <= 0) continue;
      if (program_.is_demand(arc.head) ||
          gate_opening(opening_, program_.sites[program_.site_at(arc.head)].gate) > 0)
        columns_.push_back({a, share});
    }
  };
  for (const SiteArcs& site : program_.sites) {
    if (gate_opening(opening_, site.gate) > 0) add(site.throughput.first, site.deliveries.end);
  }
  add(program_.shortages.first, program_.shortages.end);
}

/// A row for each node says that what arrives, less what leaves, is its demand. A bundle of one arc needs no
/// row.
void FlowLp::load_matrix() {
  int rows = 0;
  for (std::size_t d = 0; d < program_.demands.size(); ++d) {
    if (program_.demands[d].ever) node_rows_[program_.demand_node(d)] = rows++;
  }
  first_service_row_ = rows;
  rows += static_cast<int>(program_.service.size());

  std::vector<CoinBigIndex> starts{0};
  std::vector<int> indices;
  std::vector<double> entries;
  const auto enter = [&](int row, double value) {
    indices.push_back(row);
    entries.push_back(value);
  };
  const auto node_row = [&](Index node) {
    return node_rows_[node] < 0 ? node_rows_[node] = rows++ : node_rows_[node];
  };
  for (const Column& column : columns_) {
    const Arc& arc = program_.arcs[column.arc];
    const Product& product = program_.chain.products[arc.product];
    if (arc.tail != Program::root) enter(node_row(arc.tail), -1);
    enter(node_row(arc.head), 1);
    if (arc.bundle != absent) {
      const Bundle& bundle = program_.bundles[arc.bundle];
      if (bundle.arcs.size() > 1 && std::min(bundle.own_capacity, bundle.ceiling.mean) < unlimited) {
        if (bundle_rows_.empty() || bundle_rows_.back().bundle != arc.bundle)
          bundle_rows_.push_back({arc.bundle, rows++});
        enter(bundle_rows_.back().row, product.volume / volume_unit_);
      }
    }
    for (std::uint32_t rules = arc.service; rules != 0; rules &= rules - 1)
      enter(first_service_row_ + std::countr_zero(rules), product.weight / weight_unit_);
    starts.push_back(static_cast<CoinBigIndex>(indices.size()));
  }
  for (std::size_t r = 0; r < program_.service.size(); ++r) {
    enter(first_service_row_ + static_cast<int>(r), 1);
    starts.push_back(static_cast<CoinBigIndex>(indices.size()));
  }
  // Clp does not take an empty problem well, so there is always one more column, fixed at 0 in a row of its
  // own.
  enter(rows++, 1);
  starts.push_back(static_cast<CoinBigIndex>(indices.size()));

  const std::vector<double> zero(rows);
  model_->setLogLevel(0);
  model_->loadProblem(static_cast<int>(starts.size()) - 1, rows, starts.data(), indices.data(),
                      entries.data(), nullptr, nullptr, nullptr, zero.data(), zero.data());
  model_->scaling(0);
  model_->setPrimalTolerance(primal_tolerance);
  model_->setDualTolerance(dual_tolerance);
  model_->createStatus();
  stop_at(*model_, deadline_);
}

double FlowLp::row_capacity(const Realisation& data, Index bundle) const {
  const Bundle& shared = program_.bundles[bundle];
  const double share = gate_opening(opening_, shared.gate);
  const double volume = data.totals().volume;
  // A capacity that cannot bind is kept well clear, or it could take a dual.
  return share < 1 ? share * std::min(data.capacity(shared), volume)
                   : std::min(data.capacity(shared), 2 * volume + flow_unit_);
}

void FlowLp::load_amounts(const Realisation& data) {
  const double total = data.totals().units;
  flow_unit_ = unit_near(total / scaled_demand);
  for (std::size_t d = 0; d < program_.demands.size(); ++d) {
    const int row = node_rows_[program_.demand_node(d)];
    if (row >= 0) model_->setRowBounds(row, data.demand(d) / flow_unit_, data.demand(d) / flow_unit_);
  }
  for (const BundleRow& shared : bundle_rows_)
    model_->setRowBounds(shared.row, -COIN_DBL_MAX,
                         row_capacity(data, shared.bundle) / volume_unit_ / flow_unit_);
  for (std::size_t r = 0; r < program_.service.size(); ++r) {
    const ServiceRow& rule = program_.service[r];
    model_->setRowBounds(first_service_row_ + static_cast<int>(r),
                         rule.share * data.totals().weight / weight_unit_ / flow_unit_, COIN_DBL_MAX);
    model_->setColumnUpper(static_cast<int>(columns_.size() + r),
                           rule.slack_cost < unlimited ? COIN_DBL_MAX : 0);
  }
  for (std::size_t c = 0; c < columns_.size(); ++c) {
    const Arc& arc = program_.arcs[columns_[c].arc];
    double most = columns_[c].share < 1 ? columns_[c].share * data.most_flow(arc) : arc.limit;
    if (arc.bundle != absent && program_.bundles[arc.bundle].arcs.size() == 1)
      most = std::min(most, row_capacity(data, arc.bundle) / program_.chain.products[arc.product].volume);
    // The routes give no price to a node that goods cannot reach, so its arcs need a bound to start from.
    if (routes_[arc.tail] < 0 && arc.tail != Program::root) most = std::min(most, 2 * total + flow_unit_);
    const double upper = most > 4 * total + flow_unit_ ? COIN_DBL_MAX : most / flow_unit_;
    if (upper != model_->columnUpper()[c]) model_->setColumnUpper(static_cast<int>(c), upper);
  }
}

/// Also finds the cheapest routes under those costs.
void FlowLp::load_costs(const Realisation& data) {
  double least = unlimited;
  double most = 0;
  const auto note = [&](double cost) {
    least = std::min(least, cost > 0 ? cost : unlimited);
    most = std::max(most, cost);
  };
  for (Column& column : columns_) note(column.cost = data.cost(program_.arcs[column.arc]));
  const auto slack_cost = [&](std::size_t r) {
    return program_.service[r].slack_cost < unlimited ? program_.service[r].slack_cost * weight_unit_ : 0;
  };
  for (std::size_t r = 0; r < program_.service.size(); ++r) note(slack_cost(r));
  cost_unit_ =
      most > 0 ? unit_near(std::max({least, std::min(most / 1e3, 1e3 * least), most / largest_scaled_cost}))
               : 1;
  for (std::size_t c = 0; c < columns_.size() + program_.service.size(); ++c) {
    model_->setObjectiveCoefficient(
        static_cast<int>(c),
        (c < columns_.size() ? columns_[c].cost : slack_cost(c - columns_.size())) / cost_unit_);
  }

  std::vector<double> distances(program_.node_count(), unlimited);
  distances[Program::root] = 0;
  routes_.assign(distances.size(), -1);
  for (bool improved = true; improved;) {
    improved = false;
    for (std::size_t c = 0; c < columns_.size(); ++c) {
      const Arc& arc = program_.arcs[columns_[c].arc];
      if (!(distances[arc.tail] + columns_[c].cost < distances[arc.head])) continue;
      distances[arc.head] = distances[arc.tail] + columns_[c].cost;
      routes_[arc.head] = static_cast<int>(c);
      improved |= !program_.is_demand(arc.head);
    }
  }
}

void FlowLp::clear_basis() {
  for (int c = 0; c < model_->numberColumns(); ++c) model_->setColumnStatus(c, ClpSimplex::atLowerBound);
  for (int row = 0; row < model_->numberRows(); ++row) model_->setRowStatus(row, ClpSimplex::basic);
  std::fill_n(model_->primalColumnSolution(), model_->numberColumns(), 0);
  model_->setWhatsChanged(0);
  warm_ = false;
}

void FlowLp::start_from_routes() {
  clear_basis();
  for (Index node = 0; node < routes_.size(); ++node) {
    if (routes_[node] < 0) continue;
    model_->setColumnStatus(routes_[node], ClpSimplex::basic);
    model_->setRowStatus(node_rows_[node], ClpSimplex::isFixed);
  }
}

/// A row is taken to bind if a basic arc is in it and the flows leave it no slack. Where that miscounts, as
/// in a degenerate basis, Clp mends the basis when it factorises.
void FlowLp::start_from(std::span<const ArcFlow> flows) {
  clear_basis();
  const CoinPackedMatrix& matrix = *model_->matrix();
  std::vector<double> activities(model_->numberRows());
  std::vector<bool> covered(activities.size());
  for (const ArcFlow& flow : flows) {
    const auto found = std::ranges::lower_bound(columns_, flow.arc, {}, &Column::arc);
    if (found == columns_.end() || found->arc != flow.arc) continue;
    const auto column = static_cast<int>(found - columns_.begin());
    if (flow.basic) {
      model_->setColumnStatus(column, ClpSimplex::basic);
    } else if (flow.quantity > 0 && model_->columnUpper()[column] < COIN_DBL_MAX) {
      model_->setColumnStatus(column, ClpSimplex::atUpperBound);
      model_->primalColumnSolution()[column] = model_->columnUpper()[column];
    }
    for (CoinBigIndex n = matrix.getVectorFirst(column); n < matrix.getVectorLast(column); ++n) {
      activities[matrix.getIndices()[n]] += matrix.getElements()[n] * flow.quantity / flow_unit_;
      if (flow.basic) covered[matrix.getIndices()[n]] = true;
    }
  }
  for (int row = 0; row < model_->numberRows(); ++row) {
    const bool at_lower = activities[row] <= model_->rowLower()[row] + 100 * primal_tolerance;
    const bool at_upper = activities[row] >= model_->rowUpper()[row] - 100 * primal_tolerance;
    if (!covered[row] || !(at_lower || at_upper)) continue;
    model_->setRowStatus(row, at_lower == at_upper ? ClpSimplex::isFixed
                              : at_lower           ? ClpSimplex::atLowerBound
                                                   : ClpSimplex::atUpperBound);
  }
}

/// Returns whether there is a flow.
bool FlowLp::optimise() {
  model_->dual(0, warm_ ? reuse_factors : keep_factors);
  warm_ = model_->isProvenOptimal();
  if (warm_) return true;
  deadline_.check();

  // The dual simplex can give up, or cry infeasible, from a poor start. So look for any flow at all, without
  // costs, and optimise from there.
  const std::vector<double> costs(model_->objective(), model_->objective() + model_->numberColumns());
  for (int c = 0; c < model_->numberColumns(); ++c) model_->setObjectiveCoefficient(c, 0);
  start_from_routes();
  model_->dual();
  for (int c = 0; c < model_->numberColumns(); ++c) model_->setObjectiveCoefficient(c, costs[c]);
  if (model_->isProvenOptimal()) model_->primal();
  if (model_->isProvenOptimal() || model_->isProvenPrimalInfeasible()) return model_->isProvenOptimal();
  deadline_.check();
  throw std::runtime_error("Clp could not solve a second stage: status " + std::to_string(model_->status()) +
                           "." + std::to_string(model_->secondaryStatus()));
}

std::optional<double> FlowLp::solve(std::size_t scenario, std::span<const ArcFlow> start) {
  deadline_.check();
  scenario_ = scenario;
  const Realisation data(program_, scenario);
  const bool new_costs = routes_.empty() || program_.costs_vary;
  if (new_costs) load_costs(data);
  load_amounts(data);
  if (!start.empty()) {
    start_from(start);
  } else if (new_costs || !warm_) {
    start_from_routes();
  }
  if (!optimise()) return std::nullopt;

  gross_cost_ = 0;
  for (std::size_t c = 0; c < columns_.size(); ++c) gross_cost_ += quantity(c) * columns_[c].cost;
  for (std::size_t r = 0; r < program_.service.size(); ++r) {
    if (const double slack = quantity(columns_.size() + r);
        slack > 0 && program_.service[r].slack_cost < unlimited)
      gross_cost_ += slack * weight_unit_ * program_.service[r].slack_cost;
  }
  return gross_cost_ - data.totals().revenue;
}

/// Rounding is set to 0, as its arc may have a forbidding cost.
double FlowLp::quantity(std::size_t column) const {
  const double scaled = model_->primalColumnSolution()[column];
  return scaled > primal_tolerance / 4 ? scaled * flow_unit_ : 0;
}

std::vector<ArcFlow> FlowLp::flows() const {
  std::vector<ArcFlow> flows;
  for (std::size_t c = 0; c < columns_.size(); ++c) {
    if (quantity(c) > 0) flows.push_back({columns_[c].arc, quantity(c)});
  }
  return flows;
}

Duals FlowLp::duals() const {
  const auto dual = [&](int row) { return model_->dualRowSolution()[row] * cost_unit_; };
  Duals found(program_, std::nan(""));
  for (std::size_t node = 0; node < node_rows_.size(); ++node) {
    if (node_rows_[node] >= 0) found.nodes[node] = dual(node_rows_[node]);
  }
  for (const BundleRow& shared : bundle_rows_)
    found.bundles[shared.bundle] = std::max(0.0, -dual(shared.row) / volume_unit_);
  for (std::size_t r = 0; r < program_.service.size(); ++r) {
    found.service[r] = std::clamp(dual(first_service_row_ + static_cast<int>(r)) / weight_unit_, 0.0,
                                  program_.service[r].slack_cost);
  }
  return found;
}

std::vector<double> FlowLp::capacity_values() {
  // Far above Clp's tolerance, and far below any real step between two bases.
  constexpr double a_little = 1e-4;
  std::vector<double> values(program_.chain.centers.size());
  const Realisation data(program_, scenario_);
  for (std::size_t c = 0; c < columns_.size(); ++c) {
    const Arc& arc = program_.arcs[columns_[c].arc];
    if (arc.kind != Arc::Kind::throughput || arc.item >= values.size()) continue;
    const Bundle& bundle = program_.bundles[arc.bundle];
    if (columns_[c].arc != bundle.arcs.first) continue;

    const auto shared = std::ranges::find(bundle_rows_, arc.bundle, &BundleRow::bundle);
    const bool has_row = shared != bundle_rows_.end();
    const double unit = has_row ? volume_unit_ : program_.chain.products[arc.product].volume;
    if (!has_row && (bundle.arcs.size() > 1 || data.capacity(bundle) / unit >= arc.limit)) continue;
    const auto value = [&] {
      return -(has_row ? model_->dualRowSolution()[shared->row] : model_->dualColumnSolution()[c]) *
             cost_unit_ / unit;
    };
    const auto set_bound = [&](double bound) {
      has_row ? model_->setRowUpper(shared->row, bound) : model_->setColumnUpper(static_cast<int>(c), bound);
    };
    if (value() <= 0) continue;
    const double bound = has_row ? model_->rowUpper()[shared->row] : model_->columnUpper()[c];
    set_bound(bound + a_little);
    if (optimise()) values[arc.item] = std::max(0.0, value());
    set_bound(bound);
    optimise();
  }
  return values;
}

}  // namespace depotwise
