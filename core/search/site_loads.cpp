#include "depotwise/core/search/site_loads.hpp"

#include <algorithm>

namespace depotwise {

SiteLoad::SiteLoad(const DemandTable& table, std::span<const double> capacity)
    : table_(table), empty_(table.width()), prices_(table.width()) {
  for (std::size_t s = 0; s < capacity.size(); ++s) empty_[s] = -capacity[s] * (1 + 1e-12);
  excess_ = empty_;
}

void SiteLoad::count(simd::Vector& excess, std::span<const Lot> lots, double sign) const {
  for (const Lot& lot : lots)
    simd::subtract_scaled(excess.data(), table_.row(lot.demand), -sign * lot.volume, excess.size());
}

/// Also sets the price of each scenario that is overfull, if asked.
SiteLoad::Loss SiteLoad::shed(std::span<const Lot> leaving, std::span<const Lot> coming,
                              double* prices) const {
  trial_ = excess_;
  count(trial_, leaving, -1);
  count(trial_, coming, 1);
  overfull_.clear();
  for (std::size_t s = 0; s < table_.scenarios(); ++s) {
    if (trial_[s] > 0) overfull_.push_back(s);
  }

  Loss loss;
  auto held = lots_.begin();
  auto added = coming.begin();
  while (!overfull_.empty()) {
    while (held != lots_.end() && !leaving.empty() && held->customer == leaving.front().customer) ++held;
    const bool from_added = added != coming.end() && (held == lots_.end() || added->margin < held->margin);
    const Lot* next = from_added ? &*added++ : held == lots_.end() ? nullptr : &*held++;
    if (next == nullptr || next->margin >= penalty_) break;
    std::erase_if(overfull_, [&](std::size_t s) {
      const double dropped = std::min(trial_[s], table_.row(next->demand)[s] * next->volume);
      loss.cost += table_.weights[s] * dropped * next->margin;
      if (prices != nullptr) prices[s] = table_.weights[s] * next->margin;
      trial_[s] -= dropped;
      return trial_[s] <= 0;
    });
  }
  // Every scenario must be served, however little it weighs.
  const double weight = 1 / static_cast<double>(table_.scenarios());
  for (const std::size_t s : overfull_) {
    loss.overload += weight * trial_[s];
    if (prices != nullptr) prices[s] = weight * penalty_;
  }
  loss.cost += penalty_ * loss.overload;
  return loss;
}

void SiteLoad::update(double penalty) {
  penalty_ = penalty;
  std::ranges::fill(prices_, 0);
  loss_ = shed({}, {}, prices_.data());
}

double SiteLoad::rent(std::span<const Lot> lots) const {
  if (loss_.cost == 0) return 0;
  double rent = 0;
  for (const Lot& lot : lots) {
    const double* units = table_.row(lot.demand);
    rent +=
        lot.volume * (lot.margin >= penalty_ ? simd::dot(units, prices_.data(), prices_.size())
                                             : simd::capped_dot(units, prices_.data(), table_.weights.data(),
                                                                lot.margin, prices_.size()));
  }
  return rent;
}

void SiteLoad::add(std::span<const Lot> lots) {
  count(excess_, lots, 1);
  for (const Lot& lot : lots)
    lots_.insert(std::ranges::upper_bound(lots_, lot.margin, {}, &Lot::margin), lot);
}

void SiteLoad::remove(std::span<const Lot> lots) {
  if (lots.empty()) return;
  count(excess_, lots, -1);
  std::erase_if(lots_, [&](const Lot& held) { return held.customer == lots.front().customer; });
  if (lots_.empty()) excess_ = empty_;
}

}  // namespace depotwise
