#include "depotwise/api/tables/request/demands.hpp"

#include <algorithm>
#include <cmath>

#include "depotwise/api/tables/files/text.hpp"
#include "depotwise/core/model/network.hpp"

namespace depotwise::api::tables {
namespace {

using Gaps = ImportSettings::Gaps;

double median_of(std::vector<double> values) {
  const auto middle = values.begin() + static_cast<std::ptrdiff_t>(values.size() / 2);
  std::nth_element(values.begin(), middle, values.end());
  return *middle;
}

}  // namespace

std::size_t Demands::period(const Spot& name) {
  if (!name.empty()) {
    if (const auto [found, is_new] = positions_.try_emplace(name.text(), periods_.size()); !is_new)
      return found->second;
  }
  reading_.values.text(name);
  reading_.allowance.take_cells(reading_.tiers.customers.size(), sheet_.file);
  periods_.push_back({name, std::vector<Entry>(reading_.tiers.customers.size())});
  return periods_.size() - 1;
}

void Demands::record(std::size_t period, std::size_t customer, const Spot& spot) {
  Entry& entry = periods_[period].entries[customer];
  if (spot.empty()) {
    if (entry.state == Entry::State::gap) entry = {0, spot.row, spot.column};
    return;
  }
  if (entry.state != Entry::State::gap && !reading_.settings.sum_repeats) {
    return reading_.findings.fault(spot.place(), "repeated_demand",
                                   "the demand of " + describe(periods_[period], customer) +
                                       " is also in cell " + column_letters(entry.column) +
                                       std::to_string(entry.row) +
                                       "; remove one, or set import.repeats to sum");
  }
  const std::optional<double> demand = reading_.values.number(spot, ValueKind::amount);
  const bool in_range = demand && *demand >= 0 && entry.demand + *demand <= largest_amount;
  if (demand && !in_range) {
    reading_.findings.fault(
        spot.place(), "out_of_range",
        "a demand must be between 0 and " + readable(largest_amount) + ", not " + in_quotes(spot.text()));
  }
  entry = {entry.demand + (in_range ? *demand : 0), spot.row, spot.column,
           in_range ? Entry::State::given : Entry::State::faulty};
}

void Demands::finish() {
  if (periods_.empty()) {
    return reading_.findings.warn(sheet_.place(), "empty_table",
                                  "the history has no periods, so it gives no scenarios");
  }
  for (std::size_t customer = 0; customer < reading_.tiers.customers.size(); ++customer) {
    report_gaps(customer);
    report_outliers(customer);
  }
  reading_.draft.note(Path() / "uncertainty" / "scenarios", {&sheet_});
  for (const Period& period : periods_) add_scenario(period);
  if (reading_.periods.spots.empty()) {
    reading_.findings.fault(sheet_.place(), "demand_gap",
                            "every period has a gap, so import.gaps drops them all");
  }
}

std::string Demands::describe(const Period& period, std::size_t customer) const {
  return in_quotes(reading_.tiers.customers[customer].id) +
         (period.name.empty() ? " in row " + std::to_string(period.name.row)
                              : " in the period " + in_quotes(period.name.text()));
}

void Demands::report_gaps(std::size_t customer) {
  const auto has_gap = [&](const Period& period) {
    return period.entries[customer].state == Entry::State::gap;
  };
  const auto first = std::find_if(periods_.begin(), periods_.end(), has_gap);
  if (first == periods_.end()) return;
  const auto others = std::count_if(first + 1, periods_.end(), has_gap);
  const Entry& entry = first->entries[customer];
  const CellPlace place = entry.row != 0 ? sheet_.place(entry.row, entry.column) : first->name.place();
  const std::string gap = "there is no demand for " + describe(*first, customer) +
                          (others > 0 ? ", nor in " + readable(static_cast<double>(others)) + " more" : "");
  switch (reading_.settings.gaps) {
    case Gaps::refuse:
      return reading_.findings.fault(place, "demand_gap",
                                     gap + "; fill it in, or set import.gaps to zero, base or drop");
    case Gaps::zero:
      return reading_.findings.warn(place, "demand_gap", gap + "; 0 was used");
    case Gaps::base:
      return reading_.findings.warn(place, "demand_gap",
                                    gap + "; its demand in the table of customers was used");
    case Gaps::drop:
      return reading_.findings.warn(place, "demand_gap", gap + "; every such period was dropped");
  }
}

/// An outlier is far from the customer's median both in robust standard deviations and as a ratio. Periods of
/// no demand are set aside where they are common, as they are for slow-moving goods.
void Demands::report_outliers(std::size_t customer) {
  constexpr std::size_t fewest_periods = 5;
  constexpr double deviations = 5 * 1.4826;  // The second factor scales a median deviation to a standard one.
  constexpr double ratio = 3;

  std::vector<double> demands;
  for (const Period& period : periods_) {
    const Entry& entry = period.entries[customer];
    if (entry.state == Entry::State::given && entry.demand > 0) demands.push_back(entry.demand);
  }
  if (demands.size() < fewest_periods) return;
  const bool zero_is_common = 10 * demands.size() < 9 * periods_.size();
  const double median = median_of(demands);
  for (double& demand : demands) demand = std::abs(demand - median);
  const double reach = deviations * median_of(demands);

  for (const Period& period : periods_) {
    const Entry& entry = period.entries[customer];
    if (entry.state != Entry::State::given || (entry.demand == 0 && zero_is_common)) continue;
    if (std::abs(entry.demand - median) <= reach ||
        (entry.demand < ratio * median && entry.demand > median / ratio))
      continue;
    reading_.findings.warn(sheet_.place(entry.row, entry.column), "outlier",
                           "the demand of " + describe(period, customer) + " is " + readable(entry.demand) +
                               ", far from its median of " + readable(median) + "; it was kept");
  }
}

void Demands::add_scenario(const Period& period) {
  const Gaps gaps = reading_.settings.gaps;
  std::vector<double> demands;
  for (const Entry& entry : period.entries) {
    const bool gap = entry.state == Entry::State::gap;
    if (gap && gaps == Gaps::drop) {
      reading_.periods.positions.emplace(period.name.text(), std::nullopt);
      return;
    }
    demands.push_back(gap && gaps == Gaps::base ? reading_.tiers.customers[demands.size()].demand.value_or(0)
                                                : entry.demand);
  }
  const Path scenario = reading_.add_period(period.name);
  reading_.draft.set_numbers(scenario / "demand", demands, period.name);
}

}  // namespace depotwise::api::tables
