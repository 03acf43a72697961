#include "depotwise/core/exact/single_source/relaxation.hpp"

#include <algorithm>
#include <cmath>

#include "depotwise/core/search/tuning.hpp"

namespace depotwise::location {
namespace {

/// Makes a rule's share of a subgradient about that of the customers of one depot.
double scale_of(const Rule& rule) {
  return rule.terms.empty() ? 0 : tuning::rule_scale / rule.steepest();
}

}  // namespace

Relaxation::Relaxation(const LocationProblem& problem, const Domain& domain, std::size_t own_multipliers)
    : problem_(problem),
      subgradient_(first_own_multiplier() + own_multipliers),
      bin_of_(problem.depots.size(), absent),
      cheapest_(problem.customers.size(), absent),
      open_(problem.depots.size()) {
  for (Index d = 0; d < problem.depots.size(); ++d) {
    if (domain.state(d) == false) continue;
    bin_of_[d] = static_cast<Index>(bins_.size());
    bins_.push_back({.depot = d, .undecided = !domain.state(d), .room = problem.depots[d].capacity});
    steps_ += 2 * problem.depots[d].pairings.size();
  }
  const std::vector<Index> choices = domain.choices();
  domain.each_pairing([&](Index p, const LocationProblem::Pairing& pairing) {
    Index& cheapest = cheapest_[pairing.customer];
    if (cheapest == absent || pairing.cost < problem.pairings[cheapest].cost) cheapest = p;
    Bin& bin = bins_[bin_of_[pairing.depot]];
    const bool committed = choices[pairing.customer] == 1;
    (committed ? bin.committed : bin.candidates).push_back({pairing.cost, pairing.customer, p});
    if (committed) bin.room -= problem.customers[pairing.customer].required;
  });
  for (Index c = 0; c < choices.size(); ++c) {
    if (choices[c] == 1) continue;
    free_.push_back(c);
    required_ += problem.customers[c].required;
  }
}

bool Relaxation::is_leaf() const {
  return free_.empty() && std::ranges::none_of(bins_, &Bin::undecided);
}

/// Each customer pays its least cost with a share of the depot's, as if depots were full.
std::vector<double> Relaxation::first_multipliers() const {
  double total = 0;
  for (const LocationProblem::Customer& customer : problem_.customers) total += customer.volume;
  std::vector<double> multipliers(subgradient_.size());
  for (const Index c : free_) multipliers[c] = unlimited;
  for (const Bin& bin : bins_) {
    const LocationProblem::Depot& depot = problem_.depots[bin.depot];
    const double cost = bin.undecided ? std::max(depot.cost, 0.0) : 0;
    for (const Candidate& candidate : bin.candidates) {
      const double volume = problem_.customers[candidate.customer].volume;
      const double share = volume > 0 ? volume / std::clamp(depot.capacity, volume, total) : 0;
      multipliers[candidate.customer] =
          std::min(multipliers[candidate.customer], candidate.cost + share * cost);
    }
  }
  return multipliers;
}

/// The least sum of values of depots that can hold what must be served. It starts with all of them open, and
/// packs those to close into the capacity to spare. `contrary` gets the state that it lacks in `open_`.
double Relaxation::choose_depots(Plan& open, const Bin* contrary) {
  double value = 0;
  double spare = -required_ * (1 - 1e-12);
  closable_.clear();
  for (const Bin& bin : bins_) {
    open[bin.depot] = &bin != contrary || !open_[bin.depot];
    const double room = bin.depot + 1 == open.size() ? 0 : std::min(bin.room, required_);
    if (open[bin.depot]) spare += room;
    if (!bin.undecided || &bin == contrary || bin.value() <= 0) continue;
    room > 0 ? closable_.push_back({bin.value(), room, unlimited, bin.depot}) : void(open[bin.depot] = false);
  }
  if (spare < 0) return unlimited;
  double unproved = knapsack_.pack(closable_, spare, knapsack_.estimate(closable_, spare), closed_);
  for (const Index depot : closed_) {
    open[depot] = false;
    unproved -= bins_[bin_of_[depot]].value();
  }
  for (const Bin& bin : bins_) value += open[bin.depot] ? bin.value() : 0;
  return value - std::max(unproved, 0.0);
}

/// An estimate flatters a depot, so one that stays closed on its estimate need not be refined.
void Relaxation::choose_and_refine() {
  const auto unrefined = [&](const Bin& bin) { return open_[bin.depot] && !bin.refined; };
  do {
    for (Bin& bin : bins_) {
      if (unrefined(bin)) refine(bin);
    }
    depots_value_ = choose_depots(open_);
  } while (depots_value_ < unlimited && std::ranges::any_of(bins_, unrefined));
}

/// Adds the price to the bins. Returns the bound's term in it that belongs to none.
double Relaxation::charge(const Rule& rule, double price) {
  for (const auto [depot, coefficient] : rule.terms) {
    if (bin_of_[depot] != absent) bins_[bin_of_[depot]].base += price * coefficient;
  }
  return -price * rule.limit;
}

/// How much dearer the rule must be for the depots that pay their way to keep it. Steps of the multipliers
/// alone would seldom open exactly as many depots as a limit allows.
double Relaxation::price_to_keep(const Rule& rule) const {
  double sum = 0;
  std::vector<std::pair<double, double>> turns;  // The price at which a depot turns, and what that relieves.
  for (const auto [depot, coefficient] : rule.terms) {
    if (bin_of_[depot] == absent) continue;
    const Bin& bin = bins_[bin_of_[depot]];
    const bool opens = !bin.undecided || bin.value() <= 0;
    if (opens) sum += coefficient;
    if (bin.undecided && opens == (coefficient > 0))
      turns.emplace_back(-bin.value() / coefficient, std::abs(coefficient));
  }
  std::ranges::sort(turns);
  double price = 0;
  for (const auto& [turn, relief] : turns) {
    if (within_rounding(sum, rule.limit)) return price > 0 ? price + 1e-3 * (turn - price) : 0;
    sum -= relief;
    price = turn;
  }
  return price;
}

double Relaxation::solve(std::span<const double> multipliers) {
  double bound = 0;
  double size = 0;
  const auto add = [&](double term) {
    bound += term;
    size += std::abs(term);
  };
  add(problem_.constant);
  for (const Index c : free_) add(multipliers[c]);
  for (Bin& bin : bins_) bin.base = problem_.depots[bin.depot].cost;
  for (std::size_t m = problem_.customers.size(); const Rule& rule : problem_.rules)
    add(charge(rule, multipliers[m++] * scale_of(rule)));
  add(price(multipliers));
  choose_and_refine();
  if (depots_value_ == unlimited) return unlimited;
  for (const Rule& rule : problem_.rules) {
    if (!rule.is_limit() || rule.holds(open_)) continue;
    add(charge(rule, price_to_keep(rule)));
    choose_and_refine();
  }

  for (const Bin& bin : bins_) size += open_[bin.depot] ? std::abs(bin.base) + std::abs(bin.profit) : 0;
  find_subgradient();
  // Less what rounding may have added.
  return bound + depots_value_ - 1e-14 * size;
}

void Relaxation::find_subgradient() {
  taken_.clear();
  reset_subgradient();
  for (const Bin& bin : bins_) {
    if (open_[bin.depot]) collect(bin);
  }
  for (const Index c : free_) subgradient_[c] = 1;
  for (const Index p : taken_) subgradient_[problem_.pairings[p].customer] -= 1;
  for (std::size_t m = problem_.customers.size(); const Rule& rule : problem_.rules)
    subgradient_[m++] = (rule.sum(open_) - rule.limit) * scale_of(rule);
}

bool Relaxation::is_plan() const {
  return std::ranges::all_of(free_, [&](Index c) { return subgradient_[c] == 0; }) &&
         broken_rule(problem_.rules, open_) == nullptr;
}

Assignment Relaxation::assignment() const {
  Assignment assignment = cheapest_;
  for (const Index p : taken_) assignment[problem_.pairings[p].customer] = p;
  return assignment;
}

void Relaxation::narrow(Domain& domain, std::span<const double> multipliers, double cutoff) {
  const double slack = cutoff - solve(multipliers);
  for (Bin& bin : bins_) {
    if (!bin.refined) refine(bin);
  }

  // What it costs to open each depot, and to keep each customer from all the depots that are sure to open.
  std::vector<double> to_open(open_.size());
  std::vector<double> to_withhold(problem_.customers.size());
  Plan other(open_.size());
  for (const Bin& bin : bins_) {
    if (bin.undecided) {
      const double rise = choose_depots(other, &bin) - depots_value_;
      if (rise >= slack) domain.settle(bin.depot, open_[bin.depot]);
      if (!open_[bin.depot]) to_open[bin.depot] = rise;
      continue;
    }
    for (const Candidate& candidate : bin.candidates)
      to_withhold[candidate.customer] += loss(bin, candidate, multipliers[candidate.customer], false);
  }
  for (const Bin& bin : bins_) {
    steps_ += 2 * bin.candidates.size();
    for (const Candidate& candidate : bin.candidates) {
      const double multiplier = multipliers[candidate.customer];
      const double elsewhere =
          to_withhold[candidate.customer] - (bin.undecided ? 0 : loss(bin, candidate, multiplier, false));
      if (to_open[bin.depot] + loss(bin, candidate, multiplier, true) + elsewhere >= slack)
        domain.forbid(candidate.pairing);
    }
  }
}

}  // namespace depotwise::location
