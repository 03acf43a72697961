#include "depotwise/core/recourse/cuts.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace depotwise {

namespace {

using Offer = CutMaker::Offer;

/// Hands out offers from the highest price down. A center usually fills on its first few, so a short list is
/// searched each time rather than sorted.
class OfferQueue {
 public:
  explicit OfferQueue(std::span<Offer> offers) : offers_(offers), sorted_(offers.size() > 16) {
    if (sorted_)
      std::sort(offers.begin(), offers.end(),
                [](const Offer& a, const Offer& b) { return a.price < b.price; });
  }

  /// Replaces a spent offer with the next. Returns false if there is none.
  bool refill(Offer& offer) {
    if (offer.quantity > 0) return true;
    if (offers_.empty()) return false;
    std::size_t best = offers_.size() - 1;
    double highest = offers_[best].price;
    for (std::size_t n = 0; !sorted_ && n + 1 < offers_.size(); ++n) {
      best += (offers_[n].price > highest) * (n - best);
      highest = std::max(highest, offers_[n].price);
    }
    offer = std::exchange(offers_[best], offers_.back());
    offers_ = offers_.first(offers_.size() - 1);
    return true;
  }

 private:
  std::span<Offer> offers_;
  bool sorted_;
};

}  // namespace

double Cut::at(std::span<const double> opening) const {
  return std::transform_reduce(slopes.begin(), slopes.end(), opening.begin(), constant);
}

double Cut::lowest() const {
  return std::accumulate(slopes.begin(), slopes.end(), constant,
                         [](double sum, double slope) { return sum + std::min(slope, 0.0); });
}

double Cut::steepest() const {
  double largest = 0;
  for (const double slope : slopes) largest = std::max(largest, std::abs(slope));
  return largest;
}

void Cut::add(const Cut& other, double weight) {
  constant += weight * other.constant;
  slopes.resize(std::max(slopes.size(), other.slopes.size()));
  for (std::size_t j = 0; j < other.slopes.size(); ++j) slopes[j] += weight * other.slopes[j];
}

CutMaker::CutMaker(const FlowGraph& graph)
    : graph_(graph),
      amounts_(graph.mean_amounts()),
      prices_(graph.size()),
      asks_(graph.size()),
      bids_(graph.size()),
      cut_{0, std::vector<double>(graph.network().centers.size())} {}

const Cut& CutMaker::optimality(std::size_t scenario, std::span<const double> potentials) {
  graph_.load_amounts(scenario, amounts_);
  cut_.constant = -graph_.full_revenue(scenario);
  for (NodeId v = graph_.first(FlowGraph::suppliers); v < graph_.end(FlowGraph::suppliers); ++v) {
    const double own_cost = graph_.costs()[v];
    const bool scarce = potentials[v] > own_cost && amounts_[v] < graph_.total_demand(scenario) * 2;
    prices_[v] = scarce ? potentials[v] : own_cost;
    if (scarce) cut_.constant -= (prices_[v] - own_cost) * amounts_[v];
  }
  for (NodeId v = graph_.first(FlowGraph::customers); v < graph_.size(); ++v) {
    prices_[v] = std::min(potentials[v], graph_.costs()[v]);
    cut_.constant += prices_[v] * amounts_[v];
  }
  return price_centers(scenario, 1);
}

const Cut& CutMaker::feasibility(std::size_t scenario, std::span<const NodeId> starved) {
  graph_.load_amounts(scenario, amounts_);
  std::fill(prices_.begin(), prices_.end(), 0);
  cut_.constant = 0;
  for (const NodeId v : starved) {
    prices_[v] = 1;
    if (graph_.node(v).tier == FlowGraph::customers) cut_.constant += amounts_[v];
    if (graph_.node(v).tier == FlowGraph::suppliers) cut_.constant -= amounts_[v];
  }
  return price_centers(scenario, 0);
}

const Cut& CutMaker::price_centers(std::size_t scenario, double cost_weight) {
  for (std::size_t j = 0; j < cut_.slopes.size(); ++j) {
    cut_.slopes[j] = -earnings(j, graph_.scenarios().row(scenario), cost_weight);
  }
  return cut_;
}

/// Matches the cheapest supply with the dearest demand until the margin or the capacity runs out.
double CutMaker::earnings(std::size_t center, std::span<const double> row, double cost_weight) {
  const NodeId inlet = graph_.at(FlowGraph::inlets, center);
  const auto cost = [&](const FlowGraph::CenterLane& lane) {
    return cost_weight * (lane.column == FlowGraph::CenterLane::constant ? lane.cost : row[lane.column]);
  };
  const auto quantity = [&](const FlowGraph::CenterLane& lane) {
    return std::min(lane.capacity, amounts_[lane.other]);
  };

  // Asks are held negated, so that the best offer of either kind is the highest.
  std::size_t asks = 0;
  double best_ask = -unlimited;
  for (const FlowGraph::CenterLane& lane : graph_.inbound(center)) {
    asks_[asks] = {-(prices_[lane.other] + cost(lane) + cost_weight * graph_.costs()[inlet]), quantity(lane)};
    best_ask = std::max(best_ask, asks_[asks++].price);
  }
  std::size_t bids = 0;
  for (const FlowGraph::CenterLane& lane : graph_.outbound(center)) {
    bids_[bids] = {prices_[lane.other] - cost(lane), quantity(lane)};
    bids += bids_[bids].price + best_ask > 0;
  }

  OfferQueue sellers({asks_.data(), asks});
  OfferQueue buyers({bids_.data(), bids});
  double earned = 0;
  Offer ask{};
  Offer bid{};
  for (double room = amounts_[inlet];
       room > 0 && buyers.refill(bid) && sellers.refill(ask) && bid.price + ask.price > 0;) {
    const double traded = std::min({room, ask.quantity, bid.quantity});
    earned += traded * (bid.price + ask.price);
    room -= traded;
    ask.quantity -= traded;
    bid.quantity -= traded;
  }
  return earned;
}

std::optional<Cut> feasibility_cut(RecourseEngine& engine, std::size_t scenario,
                                   std::span<const double> opening) {
  NetworkSimplex& kernel = engine.kernel();
  if (kernel.solve(scenario, opening, {})) return std::nullopt;
  return CutMaker(engine.graph()).feasibility(scenario, kernel.starved());
}

}  // namespace depotwise
