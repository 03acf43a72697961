#include "depotwise/core/search/observations.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "depotwise/core/search/tuning.hpp"

namespace depotwise {

Footprint::Footprint(const PlanSpace& space, const Plan& plan) {
  constexpr std::size_t word_bits = 64;
  const Program& program = space.program();
  const double demand = program.totals(program.mean_scenario()).volume;
  std::size_t bit = 0;
  double center_options = 0;
  double total_capacity = 0;
  for (const std::size_t site : space.free_sites()) {
    const Option chosen = space.option_in(plan, site);
    for (const Option option : space.options(site)) {
      if (option == no_option) continue;
      if (bit % word_bits == 0) words_.push_back(0);
      words_.back() |= static_cast<std::uint64_t>(option == chosen) << (bit++ % word_bits);
      if (!program.chain.is_center(site)) continue;
      const Bundle& bundle = program.bundles[program.sites[site].bundles.first + option];
      const double capacity = std::min({bundle.own_capacity, bundle.ceiling.mean, demand});
      capacity_ += option == chosen ? capacity : 0;
      total_capacity += capacity;
      ++center_options;
    }
  }
  if (total_capacity > 0) capacity_ *= center_options / total_capacity;
}

std::size_t Footprint::steps_to(const Footprint& other) const {
  std::size_t steps = 0;
  for (std::size_t n = 0; n < words_.size(); ++n) steps += std::popcount(words_[n] ^ other.words_[n]);
  return steps;
}

void Observations::add(ObservedPlan observation) {
  const std::size_t bytes = sizeof(double) * observation.costs.size();
  if (kept_.size() == tuning::most_observations || kept_.size() * bytes > tuning::observation_bytes)
    kept_.pop_front();
  kept_.push_back(std::move(observation));
}

void Observations::add_rate(double rate) {
  if (rates_.size() == tuning::most_rates) rates_.pop_front();
  rates_.push_back(rate);
}

void Observations::absorb(Observations&& later) {
  for (ObservedPlan& observation : later.kept_) add(std::move(observation));
  if (!later.rates_.empty()) rates_ = std::move(later.rates_);
}

double Observations::usual_rate() const {
  if (rates_.size() < tuning::least_rates) return 0;
  std::vector<double> rates(rates_.begin(), rates_.end());
  std::ranges::sort(rates);
  return rates[static_cast<std::size_t>(tuning::rate_quantile * static_cast<double>(rates.size()))];
}

std::vector<const ObservedPlan*> Observations::nearest(const Footprint& footprint, std::size_t count,
                                                       Among among) const {
  std::vector<const ObservedPlan*> newest_first;
  std::vector<std::pair<std::size_t, std::size_t>> order;
  for (const Observations* part = this; part != nullptr; part = part->earlier_) {
    for (std::size_t n = part->kept_.size(); n-- > 0;) {
      const ObservedPlan& observation = part->kept_[n];
      if (among == Among::exact && observation.doubt > 0) continue;
      order.emplace_back(footprint.steps_to(observation.footprint), newest_first.size());
      newest_first.push_back(&observation);
    }
  }
  std::vector<const ObservedPlan*> found(std::min(count, order.size()));
  std::ranges::partial_sort(order, order.begin() + std::ssize(found));
  for (std::size_t n = 0; n < found.size(); ++n) found[n] = newest_first[order[n].second];
  return found;
}

}  // namespace depotwise
