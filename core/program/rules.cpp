#include "depotwise/core/program/rules.hpp"

#include <algorithm>
#include <cmath>

namespace depotwise {
namespace {

void add_limits(const SupplyChain& chain, FirstStage& stage) {
  const auto on_centers = [&](Rule::Kind kind, double sign, std::size_t count) {
    Rule rule{kind, {}, sign * static_cast<double>(count)};
    for (std::size_t j = 0; j < chain.centers.size(); ++j) rule.terms.push_back({j, sign});
    stage.rules.push_back(std::move(rule));
  };
  if (chain.min_open > 0) on_centers(Rule::Kind::min_open, -1, chain.min_open);
  if (chain.max_open && *chain.max_open < chain.centers.size())
    on_centers(Rule::Kind::max_open, 1, *chain.max_open);

  Rule budget = rule_of({-chain.budget, stage.fixed_cost.slopes});
  budget.kind = Rule::Kind::budget;
  if (!budget.holds(Plan(stage.decisions.size(), true))) stage.rules.push_back(std::move(budget));
}

Rule at_most_one(Rule::Kind kind, Decisions::Flags flags, std::size_t item) {
  Rule rule{kind, {}, 1, item};
  for (std::size_t flag = flags.first; flag < flags.end(); ++flag) rule.terms.push_back({flag, 1});
  return rule;
}

void add_structure(const SupplyChain& chain, FirstStage& stage) {
  const Decisions& decisions = stage.decisions;
  for (std::size_t site = 0; site < decisions.sites(); ++site) {
    if (decisions.size_flags(site).count == 0) continue;
    Rule& rule =
        stage.rules.emplace_back(at_most_one(Rule::Kind::one_size, decisions.size_flags(site), site));
    rule.terms.push_back({site, -1});
    rule.limit = 0;
    rule.equality = true;
  }
  for (std::size_t k = 0; k < chain.customers.size(); ++k) {
    const Decisions::Flags flags = decisions.source_flags(k);
    if (flags.count > 1) stage.rules.push_back(at_most_one(Rule::Kind::one_source, flags, k));
    for (std::size_t flag = flags.first; const std::size_t site : decisions.sources(k)) {
      if (site < decisions.sites())
        stage.rules.push_back({Rule::Kind::open_source, {{flag, 1}, {site, -1}}, 0, k});
      ++flag;
    }
  }
}

}  // namespace

double Rule::steepest() const {
  double largest = 0;
  for (const Term& term : terms) largest = std::max(largest, std::abs(term.coefficient));
  return largest;
}

double Rule::sum(const Plan& plan) const {
  double total = 0;
  for (const Term& term : terms) total += plan[term.flag] ? term.coefficient : 0;
  return total;
}

bool Rule::holds(const Plan& plan) const {
  const double total = sum(plan);
  if (equality) return total == limit;
  // What a request states is only summed; what is derived from it has been through more rounding.
  return is_limit() ? total <= limit + 1e-12 * std::abs(limit) : within_rounding(total, limit);
}

bool within_rounding(double sum, double limit) {
  return sum <= limit || sum <= limit + 1e-10 * std::abs(limit);
}

Rule rule_of(const Cut& cut) {
  Rule rule{.limit = -cut.constant};
  for (std::size_t flag = 0; flag < cut.slopes.size(); ++flag) {
    if (cut.slopes[flag] != 0) rule.terms.push_back({flag, cut.slopes[flag]});
  }
  return rule;
}

Rule no_good(const Plan& plan) {
  Rule rule{.limit = static_cast<double>(open_count(plan)) - 1};
  for (std::size_t flag = 0; flag < plan.size(); ++flag)
    rule.terms.push_back({flag, plan[flag] ? 1.0 : -1.0});
  return rule;
}

const Rule* broken_rule(std::span<const Rule> rules, const Plan& plan) {
  const auto found = std::ranges::find_if(rules, [&](const Rule& rule) { return !rule.holds(plan); });
  return found == rules.end() ? nullptr : &*found;
}

FirstStage::FirstStage(const SupplyChain& chain)
    : decisions(chain),
      statuses(decisions.size()),
      fixed_cost{0, std::vector<double>(decisions.size())},
      closing_cost{0, std::vector<double>(decisions.sites())} {
  for (std::size_t number = 0; number < decisions.sites(); ++number) {
    const Site& site = chain.site(number);
    if (site.status != SiteStatus::candidate) statuses[number] = site.status == SiteStatus::open;
    if (site.sizes.empty()) fixed_cost.slopes[number] = site.fixed_cost;
    for (std::size_t flag = decisions.size_flags(number).first; const Size& size : site.sizes)
      fixed_cost.slopes[flag++] = size.fixed_cost;
    if (site.status == SiteStatus::open) continue;
    closing_cost.constant += site.closing_cost;
    closing_cost.slopes[number] = -site.closing_cost;
  }
  cost = fixed_cost;
  cost.add(closing_cost, 1);
  add_limits(chain, *this);
  add_structure(chain, *this);
}

double FirstStage::cost_at(std::span<const double> opening) const {
  double total = fixed_cost.at(opening);
  for (std::size_t site = 0; site < decisions.sites(); ++site)
    total -= (1 - opening[site]) * closing_cost.slopes[site];
  return total;
}

double FirstStage::closing_cost_of(const Plan& plan) const {
  double total = 0;
  for (std::size_t site = 0; site < decisions.sites(); ++site)
    total -= plan[site] ? 0 : closing_cost.slopes[site];
  return total;
}

std::optional<std::size_t> FirstStage::contradicted_site(const PartialPlan& given) const {
  for (std::size_t site = 0; site < std::min(decisions.sites(), given.size()); ++site) {
    if (given[site] && statuses[site] && given[site] != statuses[site]) return site;
  }
  return std::nullopt;
}

}  // namespace depotwise
