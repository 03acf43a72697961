#include "depotwise/core/search/sourcing.hpp"

#include <algorithm>
#include <cmath>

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

Sourcing::Sourcing(const PlanSpace& space, const Program& program, Plan plan, std::span<const double> weights,
                   const Deadline& deadline)
    : space_(space),
      program_(program),
      plan_(std::move(plan)),
      weights_(weights),
      deadline_(deadline),
      offers_(space, program, plan_, weights),
      slots_(program.chain.customers.size(), offers_.no_slot()),
      members_(offers_.no_slot() + 1),
      losses_(members_.size()) {
  for (std::size_t slot = 0; slot < offers_.no_slot(); ++slot)
    loads_.emplace_back(offers_.volumes(), weights, capacities_of(program, plan_, offers_.site(slot)));
  loads_.emplace_back(offers_.volumes(), weights, std::vector<double>(weights.size(), unlimited));
  for (const ServiceRow& rule : program.service) {
    for (std::size_t s = 0; s < weights.size(); ++s)
      missing_.push_back(rule.share * program.totals(s).weight * (1 - 1e-11));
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
  const std::size_t count = weights_.size();
  for (std::size_t r = 0; r < program_.service.size(); ++r) {
    if (((offers_.at(customer, slot).service >> r) & 1U) == 0) continue;
    for (std::size_t p = 0; p < program_.products(); ++p) {
      const Product& product = program_.chain.products[p];
      const double* volume = &offers_.volumes()[(customer * program_.products() + p) * count];
      for (std::size_t s = 0; s < count; ++s)
        missing[r * count + s] -= sign * volume[s] * product.weight / product.volume;
    }
  }
}

double Sourcing::missed(const std::vector<double>& missing) const {
  double total = 0;
  for (const double weight : missing) total += std::max(weight, 0.0);
  return total / static_cast<double>(weights_.size());
}

void Sourcing::place(std::size_t customer, std::size_t slot) {
  slots_[customer] = slot;
  members_[slot].push_back(customer);
  loads_[slot].add(offers_.parcels(offers_.at(customer, slot)));
  count_service(missing_, customer, slot, 1);
}

void Sourcing::lift(std::size_t customer) {
  const std::size_t slot = slots_[customer];
  std::erase(members_[slot], customer);
  loads_[slot].remove(offers_.parcels(offers_.at(customer, slot)));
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
  penalty_ = penalty;
  for (std::size_t slot = 0; slot < loads_.size(); ++slot)
    losses_[slot] = loads_[slot].loss_after({}, {}, penalty);
  missed_ = missed(missing_);
}

double Sourcing::total_cost() const {
  double cost = penalty_ * missed_;
  for (const SiteLoad::Loss& loss : losses_) cost += loss.cost;
  for (const std::size_t k : customers_) cost += offers_.at(k, slots_[k]).cost;
  return cost;
}

bool Sourcing::overloaded() const {
  return missed_ > 0 ||
         std::ranges::any_of(losses_, [](const SiteLoad::Loss& loss) { return loss.overload > 0; });
}

/// The change in the total cost, or any number of at least `worthwhile` if it is.
double Sourcing::change_by(const Shift& shift, double worthwhile) {
  const std::size_t from = slots_[shift.customer];
  const SourceOffer nothing{0};
  const SourceOffer& left = offers_.at(shift.customer, from);
  const SourceOffer& taken = offers_.at(shift.customer, shift.to);
  const SourceOffer& vacated = shift.partner ? offers_.at(*shift.partner, shift.to) : nothing;
  const SourceOffer& returned = shift.partner ? offers_.at(*shift.partner, from) : nothing;

  // Each loss is first taken to vanish, and then put back as it will be, for as long as the shift may still
  // pay.
  double change =
      taken.cost - left.cost + returned.cost - vacated.cost - losses_[from].cost - losses_[shift.to].cost;
  const bool moves_service = left.service != taken.service || vacated.service != returned.service;
  if (moves_service) change -= penalty_ * missed_;
  if (change >= worthwhile) return change;
  change += loads_[shift.to].loss_after(offers_.parcels(vacated), offers_.parcels(taken), penalty_).cost;
  if (change >= worthwhile) return change;
  change += loads_[from].loss_after(offers_.parcels(left), offers_.parcels(returned), penalty_).cost;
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
  for (const std::size_t slot : {from, shift.to}) losses_[slot] = loads_[slot].loss_after({}, {}, penalty_);
  missed_ = missed(missing_);
}

template <class Visit>
void Sourcing::each_shift(std::size_t customer, Visit visit) {
  for (const std::size_t to : offers_.nearest(customer)) {
    if (to == slots_[customer]) continue;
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
      each_shift(k, [&](const Shift& shift) {
        const double change = change_by(shift, best_change);
        if (change < best_change) best = shift;
        best_change = std::min(best_change, change);
      });
      if (best) make(*best);
      improved |= best.has_value();
    }
  }
}

/// Descends under a rising penalty until nothing is overloaded, and leaves the highest penalty in force.
void Sourcing::settle(Random& random) {
  const double highest =
      offers_.typical_regret() * std::pow(tuning::overload_growth, tuning::overload_rounds);
  double penalty = offers_.typical_regret() * (1 + 2 * random.fraction());
  for (int round = 0; round < tuning::overload_rounds && (round == 0 || overloaded()); ++round) {
    set_penalty(penalty);
    descend(random);
    penalty *= tuning::overload_growth;
  }
  set_penalty(highest);
  if (!overloaded()) descend(random);
}

void Sourcing::improve(Random& random, std::size_t kicks) {
  if (customers_.empty()) return;
  std::vector<std::size_t> best;
  double best_cost = unlimited;
  for (std::size_t kick = 0; kick == 0 || (kick <= kicks && !deadline_.passed()); ++kick) {
    for (std::size_t n = kick == 0 ? 0 : 2 + random.below(3); n > 0; --n) {
      const std::size_t k = customers_[random.below(customers_.size())];
      lift(k);
      place(k, offers_.nearest(k)[random.below(std::min<std::size_t>(offers_.nearest(k).size(), 3))]);
    }
    settle(random);
    if (best.empty() || total_cost() < best_cost) {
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
  set_penalty(offers_.typical_regret() * std::pow(tuning::overload_growth, tuning::overload_rounds));
  const auto change_of = [&](std::size_t k, std::size_t slot) {
    return Change{space_.choice_of(k), offers_.at(k, slot).option};
  };
  const auto single = [&](std::size_t k) { return program_.chain.customers[k].single_source; };
  std::vector<std::pair<double, Move>> calls;
  for (const std::size_t k : customers_) {
    if (!single(k)) continue;
    each_shift(k, [&](const Shift& shift) {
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
  Sourcing sourcing(space, engine.program(), std::move(plan), weights, engine.deadline());
  sourcing.improve(random, kicks);
  return sourcing.plan();
}

}  // namespace depotwise
