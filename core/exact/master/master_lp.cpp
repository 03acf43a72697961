#include "depotwise/core/exact/master/master_lp.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>
#include "depotwise/core/search/tuning.hpp"

namespace depotwise {
namespace {

/// Rows are scaled so that their largest slope is about this.
constexpr double master_slope = 100;

double unit_for(const Cut& cut) {
  return cut.steepest() > 0 ? cut.steepest() / master_slope : 1;
}

/// By the median, so that one forbidding cost does not set the scale for all.
double typical_unit(const Cut& cut) {
  std::vector<double> sizes;
  for (const double slope : cut.slopes) {
    if (slope != 0) sizes.push_back(std::abs(slope));
  }
  std::sort(sizes.begin(), sizes.end());
  return sizes.empty() ? 1 : sizes[(sizes.size() - 1) / 2] / master_slope;
}

}  // namespace

MasterLp::MasterLp(const Cut& first)
    : flags_(first.slopes.size()), origin_(first.constant), unit_(typical_unit(first)) {
  const double floor = std::max(-1e9, (first.lowest() - origin_) / unit_ - 1);
  program_ = flags_ <= tuning::most_dense_master_flags ? dense_row_program(flags_ + 1, floor)
                                                       : clp_row_program(flags_ + 1, floor);
  add_objective_cut(first);
}

void MasterLp::add_objective_cut(Cut cut) {
  store_objective_cut(std::move(cut));
  load(pool_.size() - 1);
}

void MasterLp::store_objective_cut(Cut cut) {
  // A cut far steeper than the first gets a unit of its own, which keeps the numbers in range.
  const double unit = std::max(unit_, unit_for(cut) / 100);
  pool_.push_back({.cut = std::move(cut), .on_objective = true, .unit = unit, .last_used = solves_});
}

void MasterLp::add_constraint(Cut cut) {
  const double unit = unit_for(cut);
  pool_.push_back({std::move(cut), false, unit});
  load(pool_.size() - 1);
}

void MasterLp::add_rule(const Rule& rule) {
  Entry entry{.cut = {-rule.limit},
              .on_objective = false,
              .unit = rule.steepest() > 0 ? rule.steepest() / master_slope : 1,
              .terms = rule.terms};
  pool_.push_back(entry);
  if (!rule.equality) return;
  entry.cut.constant = rule.limit;
  for (Rule::Term& term : entry.terms) term.coefficient = -term.coefficient;
  pool_.push_back(std::move(entry));
}

double MasterLp::Entry::at(std::span<const double> point, std::span<const std::size_t> support) const {
  double value = cut.slopes.empty() ? cut.constant : cut.at(point, support);
  for (const Rule::Term& term : terms) value += term.coefficient * point[term.flag];
  return value;
}

void MasterLp::load(std::size_t entry) {
  Entry& row = pool_[entry];
  LinearRow linear{
      .limit = std::clamp(((row.on_objective ? origin_ : 0) - row.cut.constant) / row.unit, -1e15, 1e15)};
  const auto enter = [&](std::size_t column, double value) {
    if (value == 0) return;
    linear.columns.push_back(static_cast<int>(column));
    linear.values.push_back(value / row.unit);
  };
  for (std::size_t flag = 0; flag < row.cut.slopes.size(); ++flag) enter(flag, row.cut.slopes[flag]);
  for (const Rule::Term& term : row.terms) enter(term.flag, term.coefficient);
  if (row.on_objective) enter(flags_, -unit_);
  program_->add(linear);
  rows_.push_back(entry);
  row.loaded = true;
  row.last_used = solves_;
}

Relaxation MasterLp::optimise(const Box& box) {
  const RowProgram::Optimum optimum = program_->solve(box.low, box.high);
  if (optimum.point.empty()) return {};
  level_ = optimum.point.back();

  Cut sum{0, std::vector<double>(flags_)};
  double objective_weight = 0;
  for (std::size_t row = 0; row < rows_.size(); ++row) {
    const double dual = optimum.duals[row];
    if (!(dual > 0)) continue;
    Entry& entry = pool_[rows_[row]];
    entry.last_used = solves_;
    sum.add(entry.cut, dual / entry.unit);
    for (const Rule::Term& term : entry.terms) sum.slopes[term.flag] += dual / entry.unit * term.coefficient;
    objective_weight += entry.on_objective ? dual / entry.unit : 0;
  }
  Cut bound;
  objective_weight > 0 ? bound.add(sum, 1 / objective_weight) : bound.add(pool_.front().cut, 1);

  const double rounding = bound.rounding_at(box.high);
  Relaxation relaxation{bound.constant - rounding, std::vector<double>(flags_), std::move(bound.slopes)};
  for (std::size_t j = 0; j < flags_; ++j) {
    const double slope = relaxation.reduced_costs[j];
    relaxation.bound += slope * (slope > 0 ? box.low[j] : box.high[j]);
    relaxation.point[j] = std::clamp(optimum.point[j], box.low[j], box.high[j]);
  }
  return relaxation;
}

double MasterLp::sketch(const Box& box) {
  return optimise(box).bound;
}

Relaxation MasterLp::solve(const Box& box) {
  ++solves_;
  unload_idle();
  Relaxation relaxation = optimise(box);
  while (relaxation.bound < unlimited && load_violated(relaxation)) relaxation = optimise(box);
  return relaxation;
}

bool MasterLp::load_violated(const Relaxation& relaxation) {
  const double level = origin_ + unit_ * level_;
  const std::vector<std::size_t> support = support_of(relaxation.point);
  std::vector<std::pair<double, std::size_t>> violated;
  for (std::size_t n = 0; n < pool_.size(); ++n) {
    const Entry& entry = pool_[n];
    if (entry.loaded) continue;
    const double violation =
        (entry.at(relaxation.point, support) - (entry.on_objective ? level : 0)) / entry.unit;
    if (violation > 10 * RowProgram::tolerance) violated.emplace_back(-violation, n);
  }
  std::sort(violated.begin(), violated.end());
  violated.resize(std::min(violated.size(), std::max(tuning::cuts_loaded_at_once, flags_ / 8)));
  for (const auto& [depth, entry] : violated) load(entry);
  return !violated.empty();
}

void MasterLp::unload_idle() {
  std::vector<int> idle;
  for (int row = 1; row < static_cast<int>(rows_.size()); ++row) {
    if (pool_[rows_[row]].last_used + tuning::idle_solves < solves_ && program_->is_slack(row))
      idle.push_back(row);
  }
  if (idle.size() < tuning::idle_cuts_worth_removing) return;
  program_->remove(idle);
  for (const int row : idle) pool_[rows_[row]].loaded = false;
  std::erase_if(rows_, [&](std::size_t entry) { return !pool_[entry].loaded; });
  forget_stale();
}

/// Keeps the pool quick to scan. Constraints are never forgotten; a lost objective cut can be found again.
void MasterLp::forget_stale() {
  if (pool_.size() < 2 * tuning::solves_before_forgetting) return;
  std::vector<std::size_t> moved_to(pool_.size());
  std::vector<Entry> kept;
  for (std::size_t n = 0; n < pool_.size(); ++n) {
    moved_to[n] = kept.size();
    Entry& entry = pool_[n];
    if (entry.loaded || !entry.on_objective || entry.last_used + tuning::solves_before_forgetting > solves_)
      kept.push_back(std::move(entry));
  }
  pool_ = std::move(kept);
  for (std::size_t& entry : rows_) entry = moved_to[entry];
}

std::vector<Cut> MasterLp::objective_cuts(std::size_t flags) const {
  std::vector<Cut> cuts;
  for (const Entry& entry : pool_) {
    if (entry.on_objective) cuts.emplace_back(entry.cut).slopes.resize(flags);
  }
  return cuts;
}

}  // namespace depotwise
