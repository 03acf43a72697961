#include "depotwise/core/recourse/lagrangian_cut.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "depotwise/core/runtime/select.hpp"

namespace depotwise {
namespace {

/// What a lane would pay for each unit at an outlet, and how many it would take.
struct Bid {
  double worth;
  double quantity;
};

/// Puts first the fewest best bids that take the stock, and returns their number.
std::size_t select_best(std::span<Bid> bids, double stock) {
  return select_first(
      bids, stock, [](const Bid& a, const Bid& b) { return a.worth > b.worth; },
      [](const Bid& bid) { return bid.quantity; });
}

/// The bids at one outlet that could be taken up, at any size of its site.
class BidBook {
 public:
  double least_cost = unlimited;  ///< Of a unit there.
  double stock = 0;               ///< The most units that can leave.

  [[nodiscard]] bool wants(double worth) const { return worth > outbid_; }

  void add(Bid bid) {
    bids_.push_back(bid);
    asked_ += bid.quantity;
    if (asked_ > 3 * stock && bids_.size() >= next_pruning_) prune();
  }

  /// They take the stock at most.
  std::span<const Bid> best() {
    if (asked_ > stock) prune();
    return bids_;
  }

 private:
  void prune() {
    bids_.resize(select_best(bids_, stock));
    asked_ = 0;
    for (Bid& bid : bids_) asked_ += bid.quantity = std::clamp(stock - asked_, 0.0, bid.quantity);
    outbid_ = bids_.back().worth;
    next_pruning_ = 2 * bids_.size() + 16;
  }

  std::vector<Bid> bids_;
  double asked_ = 0;
  double outbid_ = -unlimited;
  std::size_t next_pruning_ = 16;
};

class Lagrangian {
 public:
  /// Costs and revenue are multiplied by `cost_weight`, which is 1 or 0.
  Lagrangian(const Deliveries& deliveries, std::size_t scenario, Duals duals, SourceSlopes source_slopes,
             double cost_weight)
      : deliveries_(deliveries),
        program_(deliveries.program()),
        data_(program_, scenario),
        duals_(std::move(duals)),
        source_slopes_(source_slopes),
        cost_weight_(cost_weight),
        cut_{-cost_weight * data_.totals().revenue, std::vector<double>(program_.decisions().size())},
        books_(program_.outlet(program_.sites.size(), 0)) {}

  Cut run() && {
    add_constants();
    complete_duals();
    for (const SiteArcs& site : program_.sites) open_books(site);
    gather_deliveries();
    for (const Bundle& bundle : program_.bundles) {
      if (bundle.arcs.size() == 0 || program_.arcs[bundle.arcs.first].is_lane()) continue;
      (bundle.gate == absent ? cut_.constant : cut_.slopes[bundle.gate]) -= earnings(bundle);
    }
    return std::move(cut_);
  }

 private:
  void add_constants() {
    for (std::size_t d = 0; d < program_.demands.size(); ++d) {
      const DemandNode& demand = program_.demands[d];
      if (!demand.ever) continue;
      double& dual = duals_.nodes[program_.demand_node(d)];
      if (demand.shortage != absent)
        dual = std::min(dual, cost_weight_ * program_.arcs[demand.shortage].cost);
      cut_.constant += dual * data_.demand(d);
    }
    for (std::size_t b = 0; b < program_.bundles.size(); ++b) {
      const Bundle& bundle = program_.bundles[b];
      if (duals_.bundles[b] > 0 && program_.arcs[bundle.arcs.first].is_lane())
        cut_.constant -= duals_.bundles[b] * data_.capacity(bundle);
    }
    for (std::size_t r = 0; r < program_.service.size(); ++r)
      cut_.constant += duals_.service[r] * program_.service[r].share * data_.totals().weight;
  }

  /// What the duals of a lane's capacity and of the service rules add to its cost.
  [[nodiscard]] double surcharge(Index product_number, Index bundle, std::uint32_t service) const {
    const Product& product = program_.chain.products[product_number];
    double sum = bundle == absent ? 0 : duals_.bundles[bundle] * product.volume;
    for (; service != 0; service &= service - 1)
      sum -= duals_.service[std::countr_zero(service)] * product.weight;
    return sum;
  }

  /// Of an arc between sites, or through one.
  [[nodiscard]] double full_cost(const Arc& arc) const {
    return cost_weight_ * data_.cost(arc) + (arc.is_lane() ? surcharge(arc.product, arc.bundle, 0) : 0);
  }

  /// A closed center's inlet gets the highest dual at which no site gains by selling to it.
  void complete_duals() {
    const std::span<double> nodes = std::span(duals_.nodes).first(program_.demand_node(0));
    std::vector<char> given(nodes.size());
    for (std::size_t node = 0; node < nodes.size(); ++node) {
      given[node] = static_cast<char>(!std::isnan(nodes[node]));
      if (!given[node]) nodes[node] = unlimited;
    }
    for (bool improved = true; improved;) {
      improved = false;
      for (std::size_t site = program_.sites.size(); site-- > 0;) {
        for (const Arc& arc :
             program_.arcs_in({program_.sites[site].throughput.first, program_.sites[site].feeds.end})) {
          if (given[arc.head]) continue;
          const double through = nodes[arc.tail] + full_cost(arc);
          improved |= through < nodes[arc.head];
          nodes[arc.head] = std::min(nodes[arc.head], through);
        }
      }
    }
  }

  /// Also takes the bids of other sites.
  void open_books(const SiteArcs& site) {
    for (const Arc& arc : program_.arcs_in(site.throughput)) {
      BidBook& book = books_[arc.head];
      book.least_cost = std::min(book.least_cost, duals_.nodes[arc.tail] + full_cost(arc));
      book.stock = std::max(book.stock, data_.most_flow(arc));
    }
    for (const Arc& arc : program_.arcs_in(site.feeds)) {
      const double worth = duals_.nodes[arc.head] - full_cost(arc);
      if (worth > books_[arc.tail].least_cost) books_[arc.tail].add({worth, data_.most_flow(arc)});
    }
  }

  void gather_deliveries() {
    struct Terms {
      double surcharge;
      double ask;  ///< The least that a demand must offer, beyond the lane's own cost.
      Index outlet;
      Index gate;
    };
    std::vector<Terms> ports;
    std::vector<double> least_ask(program_.products(), unlimited);
    for (const Port& port : deliveries_.ports()) {
      const Index outlet = program_.outlet(port.site, port.product);
      const double extra = surcharge(port.product, port.bundle, port.service);
      ports.push_back({extra, books_[outlet].least_cost + extra, outlet, program_.sites[port.site].gate});
      least_ask[port.product] = std::min(least_ask[port.product], ports.back().ask);
    }
    for (std::size_t d = 0; d < program_.demands.size(); ++d) {
      const double demand = data_.demand(d);
      if (demand <= 0) continue;
      const double dual = duals_.nodes[program_.demand_node(d)];
      const double dearest = dual - least_ask[d % program_.products()];
      for (const Delivery& lane : deliveries_.to(d)) {
        if (cost_weight_ * lane.floor >= dearest) break;
        const Terms& port = ports[lane.port];
        const double offer = dual - cost_weight_ * deliveries_.cost(lane, data_);
        if (offer <= port.ask) continue;
        BidBook& book = books_[port.outlet];
        Bid bid{offer - port.surcharge, deliveries_.most_flow(lane, demand)};
        if (lane.gate != port.gate && source_slopes_ == SourceSlopes::own) {
          const double premium =
              std::max(0.0, bid.worth - std::max(duals_.nodes[port.outlet], book.least_cost));
          cut_.slopes[lane.gate] -= premium * bid.quantity;
          bid.worth -= premium;
        }
        if (book.wants(bid.worth)) book.add(bid);
      }
    }
  }

  /// Sells to the best bids, by volume, until the margin or the room runs out.
  double earnings(const Bundle& bundle) {
    margins_.clear();
    double asked = 0;
    for (const Arc& arc : program_.arcs_in(bundle.arcs)) {
      const double cost = duals_.nodes[arc.tail] + full_cost(arc);
      const double volume = program_.chain.products[arc.product].volume;
      for (const Bid& bid : books_[arc.head].best()) {
        if (bid.worth <= cost) continue;
        margins_.push_back({(bid.worth - cost) / volume, bid.quantity * volume});
        asked += margins_.back().quantity;
      }
    }
    double room = data_.capacity(bundle);
    if (asked > room) margins_.resize(select_best(margins_, room));
    double earned = 0;
    for (const Bid& margin : margins_) {
      earned += margin.worth * std::clamp(room, 0.0, margin.quantity);
      room -= margin.quantity;
    }
    return earned;
  }

  const Deliveries& deliveries_;
  const Program& program_;
  Realisation data_;
  Duals duals_;
  SourceSlopes source_slopes_;
  double cost_weight_;
  Cut cut_;
  std::vector<BidBook> books_;  ///< By outlet.
  std::vector<Bid> margins_;    ///< For each unit of volume.
};

}  // namespace

Cut optimality_cut(const Deliveries& deliveries, std::size_t scenario, Duals duals,
                   SourceSlopes source_slopes) {
  return Lagrangian(deliveries, scenario, std::move(duals), source_slopes, 1).run();
}

Cut feasibility_cut(const Deliveries& deliveries, std::size_t scenario, Duals ray,
                    SourceSlopes source_slopes) {
  return Lagrangian(deliveries, scenario, std::move(ray), source_slopes, 0).run();
}

/// Demand that must be served is worth its volume where it is needed, for a cut on the sites that deliver;
/// and again at the centers' inlets, for one on the suppliers.
std::vector<Cut> volume_cuts(const Deliveries& deliveries, std::size_t scenario) {
  const Program& program = deliveries.program();
  const double largest = std::ranges::max_element(program.chain.products, {}, &Product::volume)->volume;
  const auto volume = [&](std::size_t item) {
    return program.chain.products[item % program.products()].volume / largest;
  };
  Duals ray(program, 0);
  for (std::size_t d = 0; d < program.demands.size(); ++d) ray.nodes[program.demand_node(d)] = volume(d);
  std::vector<Cut> cuts = {feasibility_cut(deliveries, scenario, ray, SourceSlopes::none)};
  if (program.decisions().sites() == program.chain.centers.size()) return cuts;
  for (std::size_t n = 0; n < program.chain.centers.size() * program.products(); ++n)
    ray.nodes[program.inlet(0, 0) + n] = volume(n);
  cuts.push_back(feasibility_cut(deliveries, scenario, ray, SourceSlopes::none));
  return cuts;
}

}  // namespace depotwise
