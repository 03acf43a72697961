#include "depotwise/core/search/sourcing.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "depotwise/core/search/tuning.hpp"

namespace depotwise {
namespace {

std::vector<double> capacities_of(const Program& program, const Plan& plan, std::size_t site) {
  const Bundle& bundle = program.bundle_of(plan, site);
  std::vector<double> capacities(program.scenarios.size());
  for (std::size_t s = 0; s < capacities.size(); ++s)
    capacities[s] = Realisation(program, s).capacity(bundle);
  return capacities;
}

}  // namespace

Sourcing::Sourcing(const PlanSpace& space, const DemandTable& table, Plan plan, const Deadline& deadline)
    : space_(space),
      table_(table),
      program_(table.program),
      plan_(std::move(plan)),
      deadline_(deadline),
      offers_(space, table, plan_),
      slots_(program_.chain.customers.size(), offers_.no_slot()),
      members_(offers_.no_slot() + 1),
      changed_(members_.size(), 1),
      examined_(slots_.size()),
      rents_(members_.size() * slots_.size()),
      steps_(4 * members_.size() * program_.demands.size()) {
  for (std::size_t slot = 0; slot < offers_.no_slot(); ++slot)
    loads_.emplace_back(table, capacities_of(program_, plan_, offers_.site(slot)));
  loads_.emplace_back(table, std::vector<double>(table.scenarios(), unlimited));
  for (const ServiceRow& rule : program_.service) {
    for (std::size_t s = 0; s < table.scenarios(); ++s)
      missing_.push_back(rule.share * program_.totals(s).weight * (1 - 1e-11));
  }

  for (std::size_t k = 0; k < slots_.size(); ++k) {
    if (offers_.nearest(k).empty()) continue;
    const Option option = space.option_in(plan_, space.choice_of(k));
    std::size_t slot = offers_.nearest(k).front();
    for (std::size_t other = 0; option != no_option && other < offers_.no_slot(); ++other) {
      if (offers_.at(k, other).option == option) slot = other;
    }
    customers_.push_back(k);
    place(k, slot);
  }
}

void Sourcing::count_service(std::vector<double>& missing, std::size_t customer, std::size_t slot,
                             double sign) const {
  const std::size_t count = table_.scenarios();
  for (std::size_t r = 0; r < program_.service.size(); ++r) {
    if (((offers_.at(customer, slot).service >> r) & 1U) == 0) continue;
    for (std::size_t p = 0; p < program_.products(); ++p) {
      const double weight = sign * program_.chain.products[p].weight;
      const double* units = table_.row(customer * program_.products() + p);
      for (std::size_t s = 0; s < count; ++s) missing[r * count + s] -= weight * units[s];
    }
  }
}

double Sourcing::missed(const std::vector<double>& missing) const {
  double total = 0;
  for (const double weight : missing) total += std::max(weight, 0.0);
  return total / static_cast<double>(table_.scenarios());
}

void Sourcing::place(std::size_t customer, std::size_t slot) {
  slots_[customer] = slot;
  changed_[slot] = ++changes_;
  members_[slot].push_back(customer);
  loads_[slot].add(offers_.lots(offers_.at(customer, slot)));
  count_service(missing_, customer, slot, 1);
}

void Sourcing::lift(std::size_t customer) {
  const std::size_t slot = slots_[customer];
  changed_[slot] = ++changes_;
  std::erase(members_[slot], customer);
  loads_[slot].remove(offers_.lots(offers_.at(customer, slot)));
  count_service(missing_, customer, slot, -1);
}

void Sourcing::restore(const std::vector<std::size_t>& slots) {
  for (const std::size_t k : customers_) {
    if (slots_[k] == slots[k]) continue;
    lift(k);
    place(k, slots[k]);
  }
}

void Sourcing::set_penalty(double penalty) {
  // A higher penalty matters only where there is an overload. A service rule joins all slots.
  for (std::size_t slot = 0; slot < loads_.size(); ++slot) {
    const bool matters = penalty < penalty_ || (penalty > penalty_ && loads_[slot].loss().overload > 0);
    if (matters || !missing_.empty()) changed_[slot] = ++changes_;
    if (changed_[slot] > updated_ || penalty != penalty_) loads_[slot].update(penalty);
  }
  updated_ = changes_;
  penalty_ = penalty;
  missed_ = missed(missing_);
}

double Sourcing::total_cost() const {
  double cost = penalty_ * missed_;
  for (const SiteLoad& load : loads_) cost += load.loss().cost;
  for (const std::size_t k : customers_) cost += offers_.at(k, slots_[k]).cost;
  return cost;
}

bool Sourcing::overloaded() const {
  return missed_ > 0 ||
         std::ranges::any_of(loads_, [](const SiteLoad& load) { return load.loss().overload > 0; });
}

double Sourcing::rented_cost(std::size_t customer, std::size_t slot) {
  Rent& rent = rents_[slot * slots_.size() + customer];
  if (rent.as_of != changed_[slot]) {
    const SourceOffer& offer = offers_.at(customer, slot);
    rent = {offer.cost + loads_[slot].rent(offers_.lots(offer)), changed_[slot]};
    steps_ += offer.lots.size();
  }
  return rent.with_cost;
}

/// The change in the total cost, or any number of at least `worthwhile` if it is.
double Sourcing::change_by(const Shift& shift, double worthwhile) {
  const std::size_t from = slots_[shift.customer];
  const SourceOffer nothing{0};
  const SourceOffer& left = offers_.at(shift.customer, from);
  const SourceOffer& taken = offers_.at(shift.customer, shift.to);
  const SourceOffer& vacated = shift.partner ? offers_.at(*shift.partner, shift.to) : nothing;
  const SourceOffer& returned = shift.partner ? offers_.at(*shift.partner, from) : nothing;

  const bool moves_service = left.service != taken.service || vacated.service != returned.service;
  const double relief = moves_service ? penalty_ * missed_ : 0;

  // The rents rule out nearly every shift. For the rest each loss is first taken to vanish, and then put back
  // as it will be, for as long as the shift may still pay.
  double change = rented_cost(shift.customer, shift.to) - rented_cost(shift.customer, from) - relief;
  if (shift.partner) change += rented_cost(*shift.partner, from) - rented_cost(*shift.partner, shift.to);
  ++steps_;
  if (change >= worthwhile) return change;
  steps_ += table_.width() / 4 * (1 + taken.lots.size());
  change = taken.cost - left.cost + returned.cost - vacated.cost - loads_[from].loss().cost -
           loads_[shift.to].loss().cost - relief;
  change += loads_[shift.to].loss_after(offers_.lots(vacated), offers_.lots(taken)).cost;
  if (change >= worthwhile) return change;
  change += loads_[from].loss_after(offers_.lots(left), offers_.lots(returned)).cost;
  if (change >= worthwhile || !moves_service) return change;

  trial_ = missing_;
  count_service(trial_, shift.customer, from, -1);
  count_service(trial_, shift.customer, shift.to, 1);
  if (shift.partner) {
    count_service(trial_, *shift.partner, shift.to, -1);
    count_service(trial_, *shift.partner, from, 1);
  }
  return change + penalty_ * missed(trial_);
}

void Sourcing::make(const Shift& shift) {
  const std::size_t from = slots_[shift.customer];
  lift(shift.customer);
  place(shift.customer, shift.to);
  if (shift.partner) {
    lift(*shift.partner);
    place(*shift.partner, from);
  }
  set_penalty(penalty_);
}

/// Those between slots of which one has changed since then.
template <class Visit>
void Sourcing::each_shift(std::size_t customer, std::size_t since, Visit visit) {
  const std::size_t from = slots_[customer];
  for (const std::size_t to : offers_.nearest(customer)) {
    if (to == from || std::max(changed_[from], changed_[to]) <= since) continue;
    visit(Shift{customer, to});
    for (const std::size_t partner : members_[to]) visit(Shift{customer, to, partner});
  }
}

void Sourcing::descend(Random& random) {
  random.shuffle(customers_);
  for (bool improved = true; improved;) {
    improved = false;
    const double rounding = 1e-11 * std::abs(total_cost()) + 1e-13;
    for (const std::size_t k : customers_) {
      if (k % 16 == 0 && deadline_.passed()) return;
      std::optional<Shift> best;
      double best_change = -rounding;
      each_shift(k, std::exchange(examined_[k], changes_), [&](const Shift& shift) {
        const double change = change_by(shift, best_change);
        if (change < best_change) best = shift;
        best_change = std::min(best_change, change);
      });
      if (best) make(*best);
      improved |= best.has_value();
    }
  }
}

double Sourcing::highest_penalty() const {
  return offers_.typical_regret() * std::pow(tuning::overload_growth, tuning::overload_rounds);
}

/// Descends under a rising penalty until nothing is overloaded, and leaves the highest penalty in force.
void Sourcing::settle(Random& random) {
  double penalty = offers_.typical_regret() * (1 + 2 * random.fraction());
  for (int round = 0; round < tuning::overload_rounds && (round == 0 || overloaded()); ++round) {
    set_penalty(penalty);
    descend(random);
    penalty *= tuning::overload_growth;
  }
  set_penalty(highest_penalty());
  if (!overloaded()) descend(random);
}

/// A few customers push each other along: each goes to a slot near it, and the next is one from there.
void Sourcing::kick(Random& random) {
  std::size_t k = customers_[random.below(customers_.size())];
  for (std::size_t n = 1 + random.below(tuning::longest_kick); n > 0; --n) {
    const std::span<const std::size_t> nearest = offers_.nearest(k);
    const std::size_t to = nearest[random.below(std::min<std::size_t>(nearest.size(), 3))];
    lift(k);
    place(k, to);
    k = members_[to][random.below(members_[to].size())];
  }
}

void Sourcing::improve(Random& random, std::size_t kicks) {
  if (customers_.empty()) return;
  set_penalty(highest_penalty());
  std::vector<std::size_t> best = slots_;
  double best_cost = total_cost();
  for (std::size_t round = 0; round == 0 || (round <= kicks && !deadline_.passed()); ++round) {
    if (round > 0) kick(random);
    settle(random);
    if (total_cost() < best_cost) {
      best = slots_;
      best_cost = total_cost();
    }
    restore(best);
  }
  set_penalty(penalty_);
}

Plan Sourcing::plan() const {
  Plan plan = plan_;
  for (const std::size_t k : customers_)
    space_.apply(plan, {space_.choice_of(k), offers_.at(k, slots_[k]).option});
  return plan;
}

std::vector<Move> Sourcing::closest_calls(std::size_t count) {
  set_penalty(highest_penalty());
  const auto change_of = [&](std::size_t k, std::size_t slot) {
    return Change{space_.choice_of(k), offers_.at(k, slot).option};
  };
  const auto single = [&](std::size_t k) { return program_.chain.customers[k].single_source; };
  std::vector<std::pair<double, Move>> calls;
  for (const std::size_t k : customers_) {
    if (!single(k)) continue;
    each_shift(k, 0, [&](const Shift& shift) {
      if (shift.partner && (!single(*shift.partner) || *shift.partner < k)) return;
      const double worthwhile = calls.size() < count ? unlimited : calls.back().first;
      const double change = change_by(shift, worthwhile);
      if (!(change < worthwhile)) return;
      const Change first = change_of(k, shift.to);
      const std::pair call(change, Move(first, shift.partner ? change_of(*shift.partner, slots_[k]) : first));
      calls.insert(std::ranges::upper_bound(calls, call), call);
      if (calls.size() > count) calls.pop_back();
    });
  }
  std::vector<Move> moves;
  moves.reserve(calls.size());
  for (const auto& [change, move] : calls) moves.push_back(move);
  return moves;
}

Plan with_good_sources(const PlanSpace& space, const RecourseEngine& engine, Plan plan,
                       std::span<const double> weights, Random& random, std::size_t kicks) {
  if (space.free_sources().empty()) return plan;
  const DemandTable table(engine.program(), weights);
  Sourcing sourcing(space, table, std::move(plan), engine.deadline());
  sourcing.improve(random, kicks);
  return sourcing.plan();
}

}  // namespace depotwise
