#include "depotwise/core/exact/single_source/priced_relaxation.hpp"

#include <algorithm>
#include <cmath>

#include "depotwise/core/search/tuning.hpp"

namespace depotwise::location {
namespace {

/// Its own multipliers are a row of scenarios for each depot, and then one for each supplier. Prices include
/// their scenario's weight, so that a scenario of no weight still keeps its capacities.
class PricedRelaxation final : public Relaxation {
 public:
  PricedRelaxation(const LocationProblem& problem, const DemandTable& table, const Domain& domain)
      : Relaxation(problem, domain, (problem.depots.size() + problem.suppliers.size()) * table.width()),
        table_(table),
        program_(table.program),
        products_(program_.products()),
        width_(table.width()),
        routes_(problem.depots.size()),
        delivered_(products_ * width_) {
    // In these units a customer more or less moves a row of the subgradient about as far as its own entry.
    const double volume = program_.totals(program_.mean_scenario()).volume;
    const double unit = std::sqrt(static_cast<double>(program_.scenarios.size())) * volume /
                        static_cast<double>(problem.customers.size());
    for (const LocationProblem::Depot& depot : problem.depots) add_limit(depot.bundle, unit);
    for (const Bundle* supplier : problem.suppliers) add_limit(supplier, tuning::supplier_price_unit * unit);
  }

 private:
  /// A site's capacity. It has no price in a scenario that cannot fill it.
  struct Limit {
    std::vector<double> capacity;  ///< By scenario, as are the next two.
    std::vector<double> scale;     ///< A price for each unit of volume is its multiplier times this.
    std::vector<double> price;
  };
  /// The cheapest ways through a depot, by product and scenario.
  struct Routes {
    simd::Vector cost;
    std::vector<Index> supplier;
    std::vector<const Candidate*> taken;
  };

  void add_limit(const Bundle* bundle, double unit) {
    const std::vector<double> zeros(width_);
    Limit& limit = limits_.emplace_back(Limit{zeros, zeros, zeros});
    for (std::size_t s = 0; bundle != nullptr && s < program_.scenarios.size(); ++s) {
      const double capacity = Realisation(program_, s).capacity(*bundle) * (1 + 1e-12);
      if (capacity >= program_.totals(s).volume) continue;
      limit.capacity[s] = capacity;
      limit.scale[s] = 1 / unit;
    }
  }

  [[nodiscard]] std::size_t supplier_limit(std::size_t supplier) const {
    return problem_.depots.size() + supplier;
  }

  /// Returns what the whole capacity is worth.
  double set_prices(std::size_t number, std::span<const double> multipliers) {
    Limit& limit = limits_[number];
    const std::span<const double> own = multipliers.subspan(first_own_multiplier() + number * width_);
    for (std::size_t s = 0; s < width_; ++s) limit.price[s] = own[s] * limit.scale[s];
    return simd::dot(limit.price.data(), limit.capacity.data(), width_);
  }

  void find_routes(Index depot) {
    Routes& routes = routes_[depot];
    routes.cost.assign(products_ * width_, unlimited);
    routes.supplier.assign(products_ * width_, absent);
    const std::vector<double>& own = limits_[depot].price;
    for (const LocationProblem::Supply& supply : problem_.depots[depot].supplies) {
      const double volume = program_.chain.products[supply.product].volume;
      const double* upstream =
          supply.supplier == absent ? nullptr : limits_[supplier_limit(supply.supplier)].price.data();
      for (std::size_t s = 0, at = supply.product * width_; s < width_; ++s, ++at) {
        const double cost =
            table_.weights[s] * supply.cost + volume * (own[s] + (upstream ? upstream[s] : 0));
        routes.supplier[at] = cost < routes.cost[at] ? supply.supplier : routes.supplier[at];
        routes.cost[at] = std::min(cost, routes.cost[at]);
      }
      steps_ += width_ / 4;
    }
  }

  /// Calls `visit(product, demand, lane, shortage)` for each of the customer's demands, with the costs of a
  /// unit on its lane and of a unit short.
  template <class Visit>
  void each_demand(const Candidate& candidate, Visit visit) const {
    const std::size_t first = problem_.customers[candidate.customer].number * products_;
    for (std::size_t p = 0; p < products_; ++p) {
      const DemandNode& demand = program_.demands[first + p];
      if (!demand.ever) continue;
      visit(p, first + p, problem_.lane_costs[candidate.pairing * products_ + p],
            demand.shortage == absent ? unlimited : program_.arcs[demand.shortage].cost);
    }
  }

  [[nodiscard]] double priced_cost(const Bin& bin, const Candidate& candidate) const {
    double cost = 0;
    each_demand(candidate, [&](std::size_t p, std::size_t d, double lane, double shortage) {
      const double* routes = &routes_[bin.depot].cost[p * width_];
      cost += table_.expected[d] * std::min(lane, shortage);
      if (shortage == unlimited) {
        cost += simd::dot(table_.row(d), routes, width_);
      } else if (lane < shortage) {
        cost += simd::capped_dot(table_.row(d), routes, table_.weights.data(), shortage - lane, width_);
      }
    });
    return cost;
  }

  double price(std::span<const double> multipliers) override {
    double worth = 0;
    for (std::size_t i = 0; i < problem_.suppliers.size(); ++i)
      worth += set_prices(supplier_limit(i), multipliers);
    for (Bin& bin : bins_) {
      bin.profit = set_prices(bin.depot, multipliers);
      bin.refined = true;
      find_routes(bin.depot);
      std::vector<const Candidate*>& taken = routes_[bin.depot].taken;
      taken.clear();
      std::size_t priced = bin.committed.size();
      for (const Candidate& candidate : bin.committed) bin.profit -= priced_cost(bin, candidate);
      for (const Candidate& candidate : bin.candidates) {
        if (multipliers[candidate.customer] <= candidate.cost) continue;
        ++priced;
        const double gain = multipliers[candidate.customer] - priced_cost(bin, candidate);
        if (gain <= 0) continue;
        bin.profit += gain;
        taken.push_back(&candidate);
      }
      steps_ += bin.candidates.size() / 8 + priced * products_ * (2 + width_ / 32);
    }
    return -worth;
  }

  void refine(Bin&) override {}

  [[nodiscard]] double* slopes(std::size_t limit) {
    return &subgradient_[first_own_multiplier() + limit * width_];
  }

  void count_capacity(std::size_t number) {
    const Limit& limit = limits_[number];
    for (std::size_t s = 0; s < width_; ++s) slopes(number)[s] -= limit.capacity[s] * limit.scale[s];
  }

  void reset_subgradient() override {
    std::fill(subgradient_.begin() + static_cast<long>(first_own_multiplier()), subgradient_.end(), 0);
    for (std::size_t i = 0; i < problem_.suppliers.size(); ++i) count_capacity(supplier_limit(i));
    steps_ += subgradient_.size();
  }

  void deliver(const Bin& bin, const Candidate& candidate) {
    each_demand(candidate, [&](std::size_t p, std::size_t d, double lane, double shortage) {
      const double* routes = &routes_[bin.depot].cost[p * width_];
      double* delivered = &delivered_[p * width_];
      if (shortage == unlimited) {
        simd::subtract_scaled(delivered, table_.row(d), -1, width_);
      } else if (lane < shortage) {
        simd::add_uncapped(delivered, table_.row(d), routes, table_.weights.data(), shortage - lane, width_);
      }
    });
    steps_ += products_ * (2 + width_ / 32);
  }

  void collect(const Bin& bin) override {
    const Routes& routes = routes_[bin.depot];
    std::ranges::fill(delivered_, 0);
    for (const Candidate& candidate : bin.committed) deliver(bin, candidate);
    for (const Candidate* candidate : routes.taken) {
      taken_.push_back(candidate->pairing);
      deliver(bin, *candidate);
    }
    count_capacity(bin.depot);
    for (std::size_t p = 0, at = 0; p < products_; ++p) {
      for (std::size_t s = 0; s < width_; ++s, ++at) {
        const double volume = delivered_[at] * program_.chain.products[p].volume;
        slopes(bin.depot)[s] += volume * limits_[bin.depot].scale[s];
        if (routes.supplier[at] == absent) continue;
        const std::size_t supplier = supplier_limit(routes.supplier[at]);
        slopes(supplier)[s] += volume * limits_[supplier].scale[s];
      }
    }
    steps_ += delivered_.size() / 2;
  }

  [[nodiscard]] double loss(const Bin& bin, const Candidate& candidate, double multiplier,
                            bool taken) const override {
    if (!taken && multiplier <= candidate.cost) return 0;
    const double gain = multiplier - priced_cost(bin, candidate);
    return std::max(0.0, taken ? -gain : gain);
  }

  const DemandTable& table_;
  const Program& program_;
  std::size_t products_;
  std::size_t width_;
  std::vector<Limit> limits_;
  std::vector<Routes> routes_;  ///< By depot.
  simd::Vector delivered_;      ///< The units that leave one depot, by product and scenario.
};

}  // namespace

std::unique_ptr<Relaxation> priced_relaxation(const LocationProblem& problem, const DemandTable& table,
                                              const Domain& domain) {
  return std::make_unique<PricedRelaxation>(problem, table, domain);
}

}  // namespace depotwise::location
