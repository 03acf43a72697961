// Scenario s has a second-stage cost Q_s and a *charge* g_s = λ Q_s + (1 − λ) max(Q_s − v, 0) / (1 − α). The
// objective is the fixed cost, plus (1 − λ) v, plus the highest expected charge over the ambiguity set, which
// enters as its dual. A higher Q_s never lowers that, so each scenario's flows come out optimal where it
// matters.
#include "depotwise/core/exact/mps.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <ostream>

#include "depotwise/core/exact/cbc_master.hpp"
#include "depotwise/core/exact/mps_writer.hpp"
#include "depotwise/core/scenarios/distances.hpp"
#include "depotwise/core/scenarios/features.hpp"

namespace depotwise {
namespace {

using Sense = MpsWriter::Sense;
constexpr MpsWriter::Bounds any_sign{-unlimited};

template <class... Indices>
std::string indexed(const char* stem, Indices... indices) {
  return (std::string(stem) + ... + ("_" + std::to_string(indices)));
}

class ExtensiveForm {
 public:
  ExtensiveForm(const Network& network, const Scenarios& scenarios, const Objective& objective)
      : network_(network),
        scenarios_(scenarios),
        ambiguity_(objective.ambiguity),
        risk_(objective.risk),
        q_(scenarios.probabilities()),
        graph_(network, scenarios),
        plain_(ambiguity_.type == AmbiguityType::nominal && risk_.lambda == 1) {}

  void describe(MpsWriter& mps) const {
    add_plan(mps);
    for (std::size_t s = 0; s < q_.size(); ++s) add_flows(mps, s);
    if (plain_) return;
    add_charges(mps);
    switch (ambiguity_.type) {
      case AmbiguityType::nominal:
        for (std::size_t s = 0; s < q_.size(); ++s) add_cover(mps, s, q_[s]);
        return;
      case AmbiguityType::moment:
        return add_moment_dual(mps);
      case AmbiguityType::wasserstein:
        return add_wasserstein_dual(mps);
      case AmbiguityType::total_variation:
        return add_total_variation_dual(mps);
    }
  }

 private:
  void add_plan(MpsWriter& mps) const {
    const std::vector<Cut> limits = limit_cuts(network_);
    for (std::size_t n = 0; n < limits.size(); ++n)
      mps.row(indexed("limit", n), Sense::at_most, -limits[n].constant);
    std::vector<double> amounts = graph_.mean_amounts();
    for (std::size_t j = 0; j < network_.centers.size(); ++j) {
      const Center& center = network_.centers[j];
      mps.column(indexed("open", j), center.fixed_cost,
                 {center.status == CenterStatus::open ? 1.0 : 0.0,
                  center.status == CenterStatus::closed ? 0.0 : 1.0, true});
      for (std::size_t n = 0; n < limits.size(); ++n) mps.entry(indexed("limit", n), limits[n].slopes[j]);
      for (std::size_t s = 0; s < q_.size(); ++s) {
        graph_.load_amounts(s, amounts);
        mps.entry(indexed("capacity", s, j),
                  -std::min(amounts[graph_.at(FlowGraph::inlets, j)], graph_.total_demand(s)));
      }
    }
  }

  void add_flows(MpsWriter& mps, std::size_t s) const {
    const std::vector<double> values = scenarios_.values(s);
    const auto value = [&](QuantityKind kind, std::size_t item) {
      return values[scenarios_.quantities().index(kind, item)];
    };
    const auto flow = [&](std::string name, double cost, double capacity) {
      mps.column(std::move(name), plain_ ? q_[s] * cost : 0,
                 {0, capacity < graph_.total_demand(s) ? capacity : unlimited});
      if (!plain_) mps.entry(indexed("recourse", s), cost);
    };
    const bool supplied = !network_.suppliers.empty();
    for (std::size_t i = 0; i < network_.suppliers.size(); ++i) {
      mps.row(indexed("supply", s, i), Sense::at_most,
              std::min(value(QuantityKind::supplier_capacity, i), graph_.total_demand(s)));
    }
    for (std::size_t j = 0; j < network_.centers.size(); ++j) {
      mps.row(indexed("capacity", s, j), Sense::at_most);
      if (supplied) mps.row(indexed("balance", s, j), Sense::equal);
    }
    for (std::size_t n = 0; n < network_.inbound.size(); ++n) {
      const Lane& lane = network_.inbound[n];
      const Supplier& supplier = network_.suppliers[lane.from];
      flow(indexed("x", s, lane.from, lane.to),
           supplier.product_cost + supplier.processing_cost + value(QuantityKind::inbound_cost, n),
           lane.capacity);
      mps.entry(indexed("supply", s, lane.from), 1);
      mps.entry(indexed("balance", s, lane.to), 1);
    }
    for (std::size_t n = 0; n < network_.outbound.size(); ++n) {
      const Lane& lane = network_.outbound[n];
      flow(indexed("y", s, lane.from, lane.to),
           network_.centers[lane.from].handling_cost + value(QuantityKind::outbound_cost, n) -
               network_.customers[lane.to].price,
           lane.capacity);
      mps.entry(indexed("capacity", s, lane.from), 1);
      if (supplied) mps.entry(indexed("balance", s, lane.from), -1);
      mps.entry(indexed("demand", s, lane.to), 1);
    }
    for (std::size_t k = 0; k < network_.customers.size(); ++k) {
      mps.row(indexed("demand", s, k), Sense::equal, value(QuantityKind::demand, k));
      if (!network_.customers[k].shortage_cost) continue;
      flow(indexed("u", s, k), *network_.customers[k].shortage_cost, unlimited);
      mps.entry(indexed("demand", s, k), 1);
    }
  }

  /// Row charge_s is left asking for columns that sum to at least g_s.
  void add_charges(MpsWriter& mps) const {
    const bool has_tail = risk_.lambda < 1;
    for (std::size_t s = 0; s < q_.size(); ++s) {
      mps.row(indexed("recourse", s), Sense::equal);
      mps.row(indexed("charge", s), Sense::at_least);
      mps.column(indexed("Q", s), 0, any_sign);
      mps.entry(indexed("recourse", s), -1);
      mps.entry(indexed("charge", s), -risk_.lambda);
      if (!has_tail) continue;
      mps.row(indexed("tail", s), Sense::at_least);
      mps.entry(indexed("tail", s), -1);
      mps.column(indexed("excess", s), 0, {});
      mps.entry(indexed("tail", s), 1);
      mps.entry(indexed("charge", s), -(1 - risk_.lambda) / (1 - risk_.alpha));
    }
    if (!has_tail) return;
    mps.column("v", 1 - risk_.lambda, any_sign);
    for (std::size_t s = 0; s < q_.size(); ++s) mps.entry(indexed("tail", s), 1);
  }

  /// Opens a column that is at least g_s.
  static void add_cover(MpsWriter& mps, std::size_t s, double cost) {
    mps.column(indexed("g", s), cost, any_sign);
    mps.entry(indexed("charge", s), 1);
  }

  /// Some level plus a priced sum of the features lies above every charge.
  void add_moment_dual(MpsWriter& mps) const {
    mps.column("level", 1, any_sign);
    for (std::size_t s = 0; s < q_.size(); ++s) mps.entry(indexed("charge", s), 1);
    std::size_t count = 0;
    Features(scenarios_, ambiguity_.moments).each_standardised([&](const std::vector<double>& feature) {
      for (const double sign : {1.0, -1.0}) {
        mps.column(indexed("moment", count++),
                   ambiguity_.tolerance / std::sqrt(static_cast<double>(q_.size())), {});
        for (std::size_t s = 0; s < q_.size(); ++s) mps.entry(indexed("charge", s), sign * feature[s]);
      }
    });
  }

  /// Each scenario is worth the best charge that it can move to, less a price on the distance.
  void add_wasserstein_dual(MpsWriter& mps) const {
    const simd::Vector distances = scenario_distances(scenarios_, {});
    for (std::size_t s = 0; s < q_.size(); ++s) {
      add_cover(mps, s, 0);
      for (std::size_t from = 0; from < q_.size(); ++from) mps.entry(indexed("move", from, s), -1);
      mps.column(indexed("worth", s), q_[s], any_sign);
      for (std::size_t to = 0; to < q_.size(); ++to) {
        mps.row(indexed("move", s, to), Sense::at_least);
        mps.entry(indexed("move", s, to), 1);
      }
    }
    mps.column("distance_price", ambiguity_.radius, {});
    for (std::size_t s = 0; s < q_.size(); ++s) {
      for (std::size_t to = 0; to < q_.size(); ++to)
        mps.entry(indexed("move", s, to), distances[s * simd::padded(q_.size()) + to]);
    }
  }

  /// Charges are raised to a floor, and the radius pays for the spread from there to the highest.
  void add_total_variation_dual(MpsWriter& mps) const {
    for (std::size_t s = 0; s < q_.size(); ++s) {
      mps.row(indexed("above_floor", s), Sense::at_least);
      mps.row(indexed("below_top", s), Sense::at_most);
      add_cover(mps, s, q_[s]);
      mps.entry(indexed("above_floor", s), 1);
      mps.entry(indexed("below_top", s), 1);
    }
    mps.column("floor", -ambiguity_.radius, any_sign);
    for (std::size_t s = 0; s < q_.size(); ++s) mps.entry(indexed("above_floor", s), -1);
    mps.column("top", ambiguity_.radius, any_sign);
    for (std::size_t s = 0; s < q_.size(); ++s) mps.entry(indexed("below_top", s), -1);
  }

  const Network& network_;
  const Scenarios& scenarios_;
  Ambiguity ambiguity_;
  Risk risk_;
  std::span<const double> q_;
  FlowGraph graph_;
  bool plain_;  ///< Risk-neutral and nominal: the flows' costs go straight into the objective.
};

void require_linear_form(const Scenarios& scenarios, const Objective& objective) {
  const Measure measure = objective.risk.measure;
  if (objective.risk.lambda < 1 && measure != Measure::cvar) {
    const std::string why =
        measure == Measure::semi_deviation ? "semi-deviation is the root of a sum of squares"
        : measure == Measure::value_at_risk
            ? "value at risk is a quantile, which is not convex"
            : "this measure is quadratic and not monotone: one program over all flows would ship badly in "
              "good scenarios to shrink the spread, and so solve another problem";
    throw InputError("/risk/measure", "no_linear_form",
                     "there is no linear extensive form, as " + why +
                         R"(. Export takes "cvar", or any measure with "lambda": 1.)");
  }
  constexpr double most_entries = 25e6;
  const Ambiguity& ambiguity = objective.ambiguity;
  const std::size_t columns = ambiguity.type == AmbiguityType::moment
                                  ? feature_count(scenarios.varying().size(), ambiguity.moments)
                              : ambiguity.type == AmbiguityType::wasserstein ? scenarios.size()
                                                                             : 0;
  if (const double entries = static_cast<double>(columns) * static_cast<double>(scenarios.size());
      entries > most_entries) {
    throw InputError(
        "/ambiguity", "too_large",
        "the set's dual would have " + readable(entries) + " entries, and the limit is " +
            readable(most_entries) +
            R"(. Use fewer scenarios or moments, or "type": "total_variation", which always fits.)");
  }
}

}  // namespace

void write_mps(std::ostream& out, const Network& network, const Scenarios& scenarios,
               const Objective& objective) {
  throw_if_any(faults_of(network));
  throw_if_any(faults_of(objective));
  require_linear_form(scenarios, objective);
  out << "* Minimise. open_j is 1 if center j opens; x_s_i_j, y_s_j_k and u_s_k are the flows of scenario "
         "s.\n"
         "* Nodes count from 0 in request order, and so do the scenarios of positive probability.\n";
  const ExtensiveForm form(network, scenarios, objective);
  MpsWriter::write(out, [&](MpsWriter& mps) { form.describe(mps); });
}

}  // namespace depotwise
