// The first stage: what a plan costs, and the linear rules that it must keep.
//
// Admission, repair, both masters, the extensive form and the explanations all read this one list.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "depotwise/core/model/decisions.hpp"
#include "depotwise/core/program/cut.hpp"

namespace depotwise {

/// Σ coefficient × flag ≤ limit.
struct Rule {
  enum class Kind {
    min_open,
    max_open,
    budget,
    one_size,      ///< Site `item` has one size if it is open, and none if not.
    one_source,    ///< Customer `item` has at most one.
    open_source,   ///< The source of customer `item` is open.
    needs_source,  ///< Customer `item` must be served, and so has a source.
    packing,       ///< Site `item` can carry what its single-source customers must get.
    cut            ///< Learnt from the second stage.
  };
  struct Term {
    std::size_t flag;
    double coefficient;
  };

  Kind kind = Kind::cut;
  std::vector<Term> terms;
  double limit = 0;
  std::size_t item = 0;
  bool equality = false;

  /// Whether the request states it, so that its user could move it.
  [[nodiscard]] bool is_limit() const { return kind <= Kind::budget; }
  /// The size of the largest coefficient.
  [[nodiscard]] double steepest() const;
  /// The left side.
  [[nodiscard]] double sum(const Plan& plan) const;
  [[nodiscard]] bool holds(const Plan& plan) const;
};

/// Whether a sum keeps a limit that was derived, not stated, as far as rounding lets anyone tell.
bool within_rounding(double sum, double limit);

/// The rule that the cut is at most 0.
Rule rule_of(const Cut& cut);

/// A rule that only this plan breaks.
Rule no_good(const Plan& plan);

/// The first that the plan breaks, or null.
const Rule* broken_rule(std::span<const Rule> rules, const Plan& plan);

struct FirstStage {
  explicit FirstStage(const SupplyChain& chain);

  Decisions decisions;
  PartialPlan statuses;  ///< The flags of forced sites.
  Cut fixed_cost;        ///< Of the open sites.
  Cut closing_cost;      ///< Of the others.
  Cut cost;              ///< Both together.
  /// A limit that no plan could break is left out.
  std::vector<Rule> rules;

  /// `cost` at the plan, summed so that a forbidding cost that is not paid leaves no rounding.
  [[nodiscard]] double cost_of(const Plan& plan) const { return fixed_cost.at(plan) + closing_cost_of(plan); }
  [[nodiscard]] double cost_at(std::span<const double> opening) const;
  [[nodiscard]] double closing_cost_of(const Plan& plan) const;

  /// The first site whose status goes against what is given.
  [[nodiscard]] std::optional<std::size_t> contradicted_site(const PartialPlan& given) const;
};

}  // namespace depotwise
