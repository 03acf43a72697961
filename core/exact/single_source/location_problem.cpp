#include "depotwise/core/exact/single_source/location_problem.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

#include "depotwise/core/search/implied_rules.hpp"

namespace depotwise::location {
namespace {

std::span<const DemandNode> demands_of(const Program& program, std::size_t customer) {
  return std::span(program.demands).subspan(customer * program.products(), program.products());
}

std::size_t products_bought(const Program& program, std::size_t customer) {
  return std::ranges::count(demands_of(program, customer), true, &DemandNode::ever);
}

/// The most that any scenario asks of each demand and each product.
class Peaks {
 public:
  explicit Peaks(const DemandTable& table)
      : table_(table), program_(table.program), products_(program_.products()) {
    for (std::size_t s = 0; s < table.scenarios(); ++s) {
      for (std::size_t p = 0; p < products_.size(); ++p)
        products_[p] = std::max(products_[p], program_.product_demand(s, p));
    }
  }

  [[nodiscard]] double units(const Arc& arc) const {
    return program_.is_demand(arc.head) ? table_.peak[program_.demand_at(arc.head)] : products_[arc.product];
  }

  [[nodiscard]] bool exceed(const Bundle& bundle) const {
    double volume = 0;
    for (const Arc& arc : program_.arcs_in(bundle.arcs))
      volume += units(arc) * program_.chain.products[arc.product].volume;
    return std::min(bundle.own_capacity, bundle.ceiling.mean) < volume;
  }

 private:
  const DemandTable& table_;
  const Program& program_;
  std::vector<double> products_;
};

/// A site's limit of 0 on a product only takes an arc away.
bool only_sites_bind(const Program& program) {
  const DemandTable table(program, program.scenarios.probabilities());
  const Peaks peaks(table);
  const auto arc_binds = [&](const Arc& arc) {
    return arc.limit < peaks.units(arc) && (arc.is_lane() || arc.limit > 0);
  };
  const auto lane_binds = [&](const Bundle& bundle) {
    return bundle.arcs.size() > 0 && program.arcs[bundle.arcs.first].is_lane() && peaks.exceed(bundle);
  };
  return std::ranges::none_of(program.arcs, arc_binds) && std::ranges::none_of(program.bundles, lane_binds);
}

/// The scenario in which the most volume must be served.
std::size_t busiest_scenario(const Program& program) {
  std::vector<double> volumes(program.scenarios.size());
  for (std::size_t s = 0; s < volumes.size(); ++s) {
    for (std::size_t k = 0; k < program.chain.customers.size(); ++k)
      volumes[s] += required_volume(program, k, s);
  }
  return std::ranges::max_element(volumes) - volumes.begin();
}

class LocationBuilder {
 public:
  LocationBuilder(const PlanSpace& space, const DemandTable& table)
      : space_(space), table_(table), program_(space.program()), busiest_(busiest_scenario(program_)) {
    problem_.constant = program_.first_stage.cost.constant;
    for (std::size_t s = 0; s < table.scenarios(); ++s)
      problem_.constant -= table.weights[s] * program_.totals(s).revenue;
  }

  LocationProblem build() && {
    find_supplies();
    add_customers();
    for (std::size_t site = 0; site < program_.sites.size(); ++site) add_site(site);
    add_limits();
    add_no_source();
    problem_.knapsacks = has_knapsacks();
    problem_.whole_costs = problem_.knapsacks && has_whole_costs();
    return std::move(problem_);
  }

 private:
  [[nodiscard]] double shortage_cost(std::size_t demand) const {
    const Index arc = program_.demands[demand].shortage;
    return arc == absent ? unlimited : program_.arcs[arc].cost;
  }

  /// By product, what a unit costs to pass through the site at that size.
  [[nodiscard]] std::vector<double> handling_costs(const Bundle& size) const {
    std::vector<double> costs(program_.products(), unlimited);
    for (const Arc& arc : program_.arcs_in(size.arcs)) {
      if (arc.limit > 0) costs[arc.product] = arc.cost;
    }
    return costs;
  }

  void find_supplies() {
    feeds_.resize(program_.chain.centers.size());
    for (std::size_t site = feeds_.size(); site < program_.sites.size(); ++site) {
      if (!space_.decisions().is_open(space_.narrowest(), site)) continue;
      const Bundle& size = program_.bundle_of(space_.narrowest(), site);
      const std::vector<double> costs = handling_costs(size);
      for (const Arc& arc : program_.arcs_in(program_.sites[site].feeds)) {
        if (costs[arc.product] == unlimited) continue;
        feeds_[program_.site_at(arc.head)].push_back(
            {static_cast<Index>(problem_.suppliers.size()), arc.product, costs[arc.product] + arc.cost});
      }
      supplier_of_[site] = static_cast<Index>(problem_.suppliers.size());
      problem_.suppliers.push_back(&size);
    }
  }

  void add_customers() {
    for (std::size_t k = 0; k < program_.chain.customers.size(); ++k) {
      if (products_bought(program_, k) == 0) continue;
      LocationProblem::Customer customer{k, 0, required_volume(program_, k, busiest_)};
      for (std::size_t p = 0; p < program_.products(); ++p) {
        const std::size_t d = k * program_.products() + p;
        if (!program_.demands[d].ever) continue;
        customer.volume += program_.demands[d].quantity.mean * program_.chain.products[p].volume;
        customer.unserved_cost +=
            shortage_cost(d) == unlimited ? unlimited : table_.expected[d] * shortage_cost(d);
      }
      problem_.customers.push_back(customer);
    }
  }

  [[nodiscard]] bool may_choose(std::size_t customer, Option option) const {
    return std::ranges::binary_search(space_.options(space_.choice_of(customer)), option);
  }

  void add_site(std::size_t site) {
    static constexpr Option simply_open = 0;
    const std::span<const Option> options =
        space_.is_site(site) ? space_.options(site) : std::span(&simply_open, 1);
    Rule at_most_one{Rule::Kind::one_size, {}, 1};
    Rule at_least_one{Rule::Kind::one_size, {}, -1};
    for (const Option option : options) {
      if (option == no_option) continue;
      at_most_one.terms.push_back({problem_.depots.size(), 1});
      at_least_one.terms.push_back({problem_.depots.size(), -1});
      add_depot({site, option}, options.size() == 1);
    }
    if (at_most_one.terms.size() < 2) return;
    problem_.rules.push_back(std::move(at_most_one));
    if (options.front() != no_option) problem_.rules.push_back(std::move(at_least_one));
  }

  [[nodiscard]] std::vector<LocationProblem::Supply> supplies_of(std::size_t site, const Bundle& size) const {
    const bool is_center = program_.chain.is_center(site);
    const std::vector<double> handling = handling_costs(size);
    std::vector<LocationProblem::Supply> supplies;
    if (is_center && !program_.chain.suppliers.empty()) {
      supplies = feeds_[site];
    } else {
      for (Index p = 0; p < handling.size(); ++p)
        supplies.push_back({is_center ? absent : supplier_of_.at(site), p});
    }
    for (LocationProblem::Supply& supply : supplies) supply.cost += handling[supply.product];
    std::erase_if(supplies, [](const LocationProblem::Supply& supply) { return supply.cost == unlimited; });
    return supplies;
  }

  /// By demand, the cost of the site's cheapest lane to it.
  [[nodiscard]] std::vector<double> lane_costs(std::size_t site) const {
    std::vector<double> costs(program_.demands.size(), unlimited);
    for (const Arc& arc : program_.arcs_in(program_.sites[site].deliveries)) {
      double& cost = costs[program_.demand_at(arc.head)];
      cost = std::min(cost, arc.cost);
    }
    return costs;
  }

  void add_depot(Change opening, bool forced) {
    const std::size_t site = opening.choice;
    const Bundle& size = program_.bundles[program_.sites[site].bundles.first + opening.option];
    // A little more capacity, as sums of volumes are rounded.
    LocationProblem::Depot depot{
        .opening = opening,
        .cost = space_.is_site(site) ? space_.slope(program_.first_stage.cost, opening) : 0,
        .capacity = Realisation(program_, busiest_).capacity(size) * (1 + 1e-12),
        .pairings = {next_pairing()},
        .forced = forced,
        .bundle = program_.chain.is_center(site) ? &size : nullptr,
        .supplies = supplies_of(site, size)};
    std::vector<double> at_outlet(program_.products(), unlimited);
    for (const LocationProblem::Supply& supply : depot.supplies)
      at_outlet[supply.product] = std::min(at_outlet[supply.product], supply.cost);
    const std::vector<double> lanes = lane_costs(site);
    for (Index c = 0; c < problem_.customers.size(); ++c) {
      const LocationProblem::Customer& customer = problem_.customers[c];
      const std::optional<std::size_t> flag = space_.decisions().source_flag(customer.number, site);
      if (flag && space_.widest()[*flag] && customer.required <= depot.capacity)
        add_pairing(c, at_outlet,
                    std::span(lanes).subspan(customer.number * at_outlet.size(), at_outlet.size()));
    }
    depot.pairings.end = next_pairing();
    problem_.depots.push_back(std::move(depot));
  }

  /// Unless the depot cannot serve the customer, or is of no more use than having no source.
  void add_pairing(Index c, std::span<const double> at_outlet, std::span<const double> lanes) {
    const std::size_t k = problem_.customers[c].number;
    double cost = 0;
    bool useful = !may_choose(k, no_option);
    for (std::size_t p = 0; p < lanes.size(); ++p) {
      const std::size_t d = k * lanes.size() + p;
      if (!program_.demands[d].ever) continue;
      const double unit_cost = std::min(at_outlet[p] + lanes[p], shortage_cost(d));
      if (unit_cost == unlimited) return;
      cost += table_.expected[d] * unit_cost;
      useful |= unit_cost < shortage_cost(d);
    }
    if (!useful) return;
    problem_.pairings.push_back({c, next_depot(), cost});
    problem_.lane_costs.insert(problem_.lane_costs.end(), lanes.begin(), lanes.end());
  }

  void add_limits() {
    for (const Rule& limit : program_.first_stage.rules) {
      if (!limit.is_limit()) continue;
      Cut by_flag{0, std::vector<double>(space_.decisions().size())};
      for (const Rule::Term& term : limit.terms) by_flag.slopes[term.flag] = term.coefficient;
      Cut by_depot{-limit.limit};
      for (const LocationProblem::Depot& depot : problem_.depots)
        by_depot.slopes.push_back(space_.is_site(depot.opening.choice) ? space_.slope(by_flag, depot.opening)
                                                                       : 0);
      problem_.rules.emplace_back(rule_of(by_depot)).kind = limit.kind;
    }
  }

  void add_no_source() {
    const Index first = next_pairing();
    for (Index c = 0; c < problem_.customers.size(); ++c) {
      const LocationProblem::Customer& customer = problem_.customers[c];
      if (customer.may_go_short() && may_choose(customer.number, no_option))
        problem_.pairings.push_back({c, next_depot(), customer.unserved_cost});
    }
    problem_.lane_costs.resize(problem_.pairings.size() * program_.products(), unlimited);
    problem_.depots.push_back({.pairings = {first, next_pairing()}, .forced = true});
  }

  [[nodiscard]] bool has_knapsacks() const {
    const Peaks peaks(table_);
    const auto is_one_item = [&](const LocationProblem::Customer& customer) {
      return products_bought(program_, customer.number) == 1 ||
             std::ranges::all_of(demands_of(program_, customer.number),
                                 [](const DemandNode& demand) { return demand.shortage == absent; });
    };
    return program_.scenarios.varying().empty() && std::ranges::all_of(problem_.customers, is_one_item) &&
           std::ranges::none_of(problem_.suppliers, [&](const Bundle* size) { return peaks.exceed(*size); });
  }

  [[nodiscard]] bool has_whole_costs() const {
    const auto whole = [](double cost) {
      // Larger sums lose too much to rounding.
      return std::abs(cost) < 1e9 && std::abs(cost - std::round(cost)) <= 1e-15 * std::abs(cost);
    };
    return std::ranges::none_of(problem_.customers, &LocationProblem::Customer::may_go_short) &&
           std::ranges::all_of(problem_.depots, whole, &LocationProblem::Depot::cost) &&
           std::ranges::all_of(problem_.pairings, whole, &LocationProblem::Pairing::cost);
  }

  [[nodiscard]] Index next_pairing() const { return static_cast<Index>(problem_.pairings.size()); }
  [[nodiscard]] Index next_depot() const { return static_cast<Index>(problem_.depots.size()); }

  const PlanSpace& space_;
  const DemandTable& table_;
  const Program& program_;
  std::size_t busiest_;
  std::vector<std::vector<LocationProblem::Supply>> feeds_;  ///< By center, up to its inlet.
  std::map<std::size_t, Index> supplier_of_;                 ///< By site.
  LocationProblem problem_;
};

}  // namespace

bool LocationProblem::fits(const PlanSpace& space) {
  const Program& program = space.program();
  const SupplyChain& chain = program.chain;
  for (std::size_t k = 0; k < chain.customers.size(); ++k) {
    if (!chain.customers[k].single_source && products_bought(program, k) > 0) return false;
  }
  return !space.free_sources().empty() && !program.costs_vary && chain.service.empty() &&
         chain.lanes(LaneKind::transfer).empty() &&
         std::ranges::all_of(space.free_sites(), [&](std::size_t site) { return chain.is_center(site); }) &&
         only_sites_bind(program);
}

LocationProblem LocationProblem::of(const PlanSpace& space, const DemandTable& table) {
  return LocationBuilder(space, table).build();
}

double LocationProblem::floor() const {
  std::vector<double> cheapest(customers.size(), unlimited);
  for (const Pairing& pairing : pairings)
    cheapest[pairing.customer] = std::min(cheapest[pairing.customer], pairing.cost);
  double cost = std::accumulate(cheapest.begin(), cheapest.end(), constant);
  for (const Depot& depot : depots) cost += depot.forced ? depot.cost : std::min(depot.cost, 0.0);
  return cost;
}

Plan LocationProblem::plan_of(const PlanSpace& space, const Plan& open, const Assignment& assignment) const {
  const Decisions& decisions = space.decisions();
  Plan plan = space.narrowest();
  for (std::size_t d = 0; d + 1 < depots.size(); ++d) {
    if (open[d] && space.is_site(depots[d].opening.choice)) space.apply(plan, depots[d].opening);
  }
  for (const Index p : assignment) {
    const Pairing& pairing = pairings[p];
    if (pairing.depot + 1 < depots.size() && open[pairing.depot])
      plan[*decisions.source_flag(customers[pairing.customer].number, depots[pairing.depot].opening.choice)] =
          true;
  }
  // A source cannot hurt, and the earliest wins a tie.
  for (const std::size_t choice : space.free_sources()) {
    for (const Option option : space.options(choice)) {
      if (space.option_in(plan, choice) != no_option) break;
      if (space.is_move(plan, {choice, option})) space.apply(plan, {choice, option});
    }
  }
  return plan;
}

}  // namespace depotwise::location
