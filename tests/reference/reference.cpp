#include "depotwise/tests/reference/reference.hpp"

#include <ClpSimplex.hpp>
#include <algorithm>
#include <cmath>
#include <numeric>

namespace depotwise::reference {
namespace {

/// Collects a program by columns.
struct Program {
  int add_row(double low, double high) {
    row_low.push_back(std::max(low, -COIN_DBL_MAX));
    row_high.push_back(std::min(high, COIN_DBL_MAX));
    return static_cast<int>(row_low.size()) - 1;
  }

  void add_column(double cost, double high, const std::vector<std::pair<std::size_t, double>>& column) {
    for (const auto& [row, value] : column) {
      rows.push_back(static_cast<int>(row));
      values.push_back(value);
    }
    starts.push_back(static_cast<CoinBigIndex>(rows.size()));
    costs.push_back(cost);
    highs.push_back(std::min(high, COIN_DBL_MAX));
  }

  void load_into(ClpSimplex& model) const {
    model.setLogLevel(0);
    model.loadProblem(static_cast<int>(costs.size()), static_cast<int>(row_low.size()), starts.data(),
                      rows.data(), values.data(), nullptr, highs.data(), costs.data(), row_low.data(),
                      row_high.data());
  }

  std::vector<double> row_low, row_high, values, costs, highs;
  std::vector<int> rows;
  std::vector<CoinBigIndex> starts{0};
};

using Table = std::vector<std::vector<double>>;

/// Centres and scales each row under q, and drops those that are constant.
Table standardise(const Table& rows, std::span<const double> q) {
  Table scaled;
  for (std::vector<double> row : rows) {
    const double mean = std::inner_product(q.begin(), q.end(), row.begin(), 0.0);
    double variance = 0;
    for (std::size_t s = 0; s < q.size(); ++s) variance += q[s] * std::pow(row[s] - mean, 2);
    if (std::sqrt(variance) <= 1e-10 * std::abs(mean)) continue;
    for (double& value : row) value = (value - mean) / std::sqrt(variance);
    scaled.push_back(row);
  }
  return scaled;
}

Table features_of(const Table& z, Moments moments) {
  Table features = z;
  for (std::size_t d = 0; d < z.size() && moments != Moments::mean; ++d) {
    for (std::size_t e = d; e < (moments == Moments::variance ? d + 1 : z.size()); ++e) {
      std::transform(z[d].begin(), z[d].end(), z[e].begin(), std::back_inserter(features.emplace_back()),
                     std::multiplies<>());
    }
  }
  return features;
}

void add_moment_set(Program& lp, const Table& features, double reach, std::size_t count) {
  lp.add_row(1, 1);
  for (std::size_t f = 0; f < features.size(); ++f) lp.add_row(-reach, reach);
  for (std::size_t s = 0; s < count; ++s) {
    std::vector<std::pair<std::size_t, double>> column{{0, 1}};
    for (std::size_t f = 0; f < features.size(); ++f) column.emplace_back(f + 1, features[f][s]);
    lp.add_column(0, unlimited, column);
  }
}

/// p is where q ends up after moves whose mean length is at most the radius.
template <class Distance>
void add_transport_set(Program& lp, std::span<const double> q, double radius, Distance distance) {
  const std::size_t count = q.size();
  for (std::size_t s = 0; s < count; ++s) lp.add_row(0, 0);
  for (std::size_t s = 0; s < count; ++s) lp.add_row(q[s], q[s]);
  lp.add_row(0, radius);
  for (std::size_t s = 0; s < count; ++s) lp.add_column(0, unlimited, {{s, -1}});
  for (std::size_t from = 0; from < count; ++from) {
    for (std::size_t to = 0; to < count; ++to)
      lp.add_column(0, unlimited, {{to, 1}, {count + from, 1}, {2 * count, distance(from, to)}});
  }
}

void aim(ClpSimplex& model, std::span<const double> values) {
  const auto [least, most] = std::minmax_element(values.begin(), values.end());
  for (std::size_t s = 0; s < values.size(); ++s) {
    model.setObjectiveCoefficient(static_cast<int>(s),
                                  *most > *least ? (*least - values[s]) / (*most - *least) : 0);
  }
}

template <class Formula>
std::vector<double> mapped(std::span<const double> costs, Formula formula) {
  std::vector<double> values;
  std::transform(costs.begin(), costs.end(), std::back_inserter(values), formula);
  return values;
}

}  // namespace

std::optional<double> second_stage(const Network& network, const Scenarios& scenarios, std::size_t scenario,
                                   std::span<const double> opening, LpMethod method, bool strong) {
  const std::vector<double> values = scenarios.values(scenario);
  const auto value = [&](QuantityKind kind, std::size_t item) {
    return values[scenarios.quantities().index(kind, item)];
  };
  const std::size_t customers = network.customers.size();
  const std::size_t centers = network.centers.size();
  Program lp;
  double demand = 0;
  for (std::size_t k = 0; k < customers; ++k) {
    lp.add_row(value(QuantityKind::demand, k), value(QuantityKind::demand, k));
    demand += value(QuantityKind::demand, k);
  }
  for (std::size_t j = 0; j < centers; ++j)
    lp.add_row(-unlimited, opening[j] * std::min(demand, value(QuantityKind::center_capacity, j)));
  for (std::size_t j = 0; j < centers; ++j) lp.add_row(network.suppliers.empty() ? -unlimited : 0, 0);
  for (std::size_t i = 0; i < network.suppliers.size(); ++i)
    lp.add_row(-unlimited, std::min(demand, value(QuantityKind::supplier_capacity, i)));

  const auto limit = [&](const Lane& lane, std::size_t center, double amount) {
    return !strong               ? lane.capacity
           : opening[center] > 0 ? opening[center] * std::min(lane.capacity, amount)
                                 : 0;
  };
  for (std::size_t n = 0; n < network.inbound.size(); ++n) {
    const Lane& lane = network.inbound[n];
    const Supplier& supplier = network.suppliers[lane.from];
    lp.add_column(supplier.product_cost + supplier.processing_cost + value(QuantityKind::inbound_cost, n),
                  limit(lane, lane.to, value(QuantityKind::supplier_capacity, lane.from)),
                  {{customers + centers + lane.to, 1}, {customers + 2 * centers + lane.from, 1}});
  }
  for (std::size_t n = 0; n < network.outbound.size(); ++n) {
    const Lane& lane = network.outbound[n];
    lp.add_column(network.centers[lane.from].handling_cost + value(QuantityKind::outbound_cost, n) -
                      network.customers[lane.to].price,
                  limit(lane, lane.from, value(QuantityKind::demand, lane.to)),
                  {{lane.to, 1}, {customers + lane.from, 1}, {customers + centers + lane.from, -1}});
  }
  for (std::size_t k = 0; k < customers; ++k) {
    if (network.customers[k].shortage_cost)
      lp.add_column(*network.customers[k].shortage_cost, unlimited, {{k, 1}});
  }
  if (lp.costs.empty()) return demand > 0 ? std::nullopt : std::optional(0.0);

  ClpSimplex model;
  lp.load_into(model);
  method == LpMethod::simplex ? model.dual() : model.barrier(false);
  return model.isProvenOptimal() ? std::optional(model.objectiveValue()) : std::nullopt;
}

LpSet::LpSet(const Ambiguity& ambiguity, const Scenarios& scenarios)
    : count_(scenarios.size()), model_(std::make_unique<ClpSimplex>()) {
  const std::span<const double> q = scenarios.probabilities();
  Table xi(scenarios.varying().size());
  for (std::size_t s = 0; s < count_; ++s) {
    for (std::size_t d = 0; d < xi.size(); ++d) xi[d].push_back(scenarios.row(s)[d]);
  }
  const Table z = standardise(xi, q);
  Program lp;
  if (ambiguity.type == AmbiguityType::moment) {
    add_moment_set(lp, standardise(features_of(z, ambiguity.moments), q),
                   ambiguity.tolerance / std::sqrt(static_cast<double>(count_)), count_);
  } else {
    add_transport_set(lp, q, ambiguity.type == AmbiguityType::nominal ? 0 : ambiguity.radius,
                      [&](std::size_t a, std::size_t b) {
                        if (ambiguity.type != AmbiguityType::wasserstein) return a == b ? 0.0 : 1.0;
                        double squares = 0;
                        for (const std::vector<double>& row : z) squares += std::pow(row[a] - row[b], 2);
                        return z.empty() ? 0 : std::sqrt(squares / static_cast<double>(z.size()));
                      });
  }
  lp.load_into(*model_);
  model_->scaling(0);
  model_->setPrimalTolerance(1e-10);
  model_->setDualTolerance(1e-10);
}

LpSet::LpSet(const LpSet& other)
    : AmbiguitySet(other), count_(other.count_), model_(std::make_unique<ClpSimplex>(*other.model_)) {}

LpSet::~LpSet() = default;

std::unique_ptr<AmbiguitySet> LpSet::clone() const {
  return std::make_unique<LpSet>(*this);
}

Probabilities LpSet::maximise(std::span<const double> values, double, const Deadline& deadline) {
  deadline.check();
  aim(*model_, values);
  model_->primal();
  return {model_->primalColumnSolution(), model_->primalColumnSolution() + count_};
}

std::optional<double> LpSet::highest(std::span<const double> values, std::span<const double> side, double low,
                                     double high) const {
  ClpSimplex model(*model_);
  std::vector<int> columns(count_);
  std::iota(columns.begin(), columns.end(), 0);
  model.addRow(static_cast<int>(count_), columns.data(), side.data(), std::max(low, -COIN_DBL_MAX),
               std::min(high, COIN_DBL_MAX));
  aim(model, values);
  model.primal();
  if (!model.isProvenOptimal()) return std::nullopt;
  return std::inner_product(values.begin(), values.end(), model.primalColumnSolution(), 0.0);
}

bool LpSet::contains(std::span<const double> p, double slack) const {
  ClpSimplex model(*model_);
  for (std::size_t s = 0; s < count_; ++s)
    model.setColumnBounds(static_cast<int>(s), std::max(0.0, p[s] - slack), p[s] + slack);
  model.primal();
  return model.isProvenOptimal();
}

double objective(const Risk& risk, std::span<const double> costs, std::span<const double> p) {
  const auto expected = [&](auto formula) {
    return std::inner_product(p.begin(), p.end(), mapped(costs, formula).begin(), 0.0);
  };
  const double mean = expected([](double cost) { return cost; });
  double rho = expected([&](double cost) {
    return cost > mean || risk.measure == Measure::variance ? std::pow(cost - mean, 2) : 0;
  });
  if (risk.measure == Measure::semi_deviation) rho = std::sqrt(rho);
  if (risk.measure == Measure::cvar) rho = unlimited;
  if (risk.measure == Measure::value_at_risk) rho = -unlimited;
  for (const double level : costs) {
    if (risk.measure == Measure::cvar) {
      rho = std::min(
          rho, level + expected([&](double cost) { return std::max(cost - level, 0.0); }) / (1 - risk.alpha));
    } else if (risk.measure == Measure::value_at_risk &&
               expected([&](double cost) { return cost >= level ? 1.0 : 0.0; }) >= 1 - risk.alpha - 1e-9) {
      rho = std::max(rho, level);
    }
  }
  return risk.lambda * mean + (1 - risk.lambda) * rho;
}

double worst_case(const Risk& risk, std::span<const double> costs, const LpSet& set, int steps) {
  const double lambda = risk.lambda;
  const double tail = 1 - risk.alpha;
  double worst = -unlimited;
  if (risk.measure == Measure::value_at_risk) {
    for (const double level : costs) {
      const auto mean = set.highest(
          costs, mapped(costs, [&](double cost) { return cost >= level ? 1.0 : 0.0; }), tail, unlimited);
      if (mean) worst = std::max(worst, lambda * *mean + (1 - lambda) * level);
    }
  } else if (risk.measure == Measure::cvar) {
    // With the tail's edge at a known level, CVaR is linear in p.
    for (const double level : costs) {
      const auto charges = mapped(costs, [&](double cost) {
        return lambda * cost + (1 - lambda) * (level + std::max(cost - level, 0.0) / tail);
      });
      const auto at_level = set.clone()->maximise(charges, unlimited, {});
      const auto on_edge = set.highest(
          charges, mapped(costs, [&](double cost) { return cost > level ? 1.0 : 0.0; }), tail, tail);
      worst = std::max({worst, objective(risk, costs, at_level), on_edge.value_or(-unlimited)});
    }
  } else {
    const double most = *set.highest(costs, costs, -unlimited, unlimited);
    const double least = -*set.highest(mapped(costs, std::negate<>()), costs, -unlimited, unlimited);
    for (int step = 0; step <= steps; ++step) {
      const double mean = least + (most - least) * step / steps;
      const auto spread = set.highest(
          mapped(costs,
                 [&](double cost) {
                   return cost > mean || risk.measure == Measure::variance ? std::pow(cost - mean, 2) : 0;
                 }),
          costs, mean, mean);
      if (spread)
        worst = std::max(worst, lambda * mean + (1 - lambda) * (risk.measure == Measure::semi_deviation
                                                                    ? std::sqrt(std::max(*spread, 0.0))
                                                                    : *spread));
    }
  }
  return worst;
}

}  // namespace depotwise::reference
