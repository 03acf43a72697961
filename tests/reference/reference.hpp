// docs/model.md written out as plain linear programs, sharing nothing with the solver but its input types.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "depotwise/core/model/objective.hpp"
#include "depotwise/core/model/plan.hpp"
#include "depotwise/core/robust/ambiguity_set.hpp"
#include "depotwise/core/scenarios/scenarios.hpp"

class ClpSimplex;

namespace depotwise::reference {

enum class LpMethod { simplex, interior_point };

/// Q_s, solved from cold. With `strong`, a lane carries at most β times its customer's demand or supplier's
/// capacity.
std::optional<double> second_stage(const Network& network, const Scenarios& scenarios, std::size_t scenario,
                                   std::span<const double> opening, LpMethod method = LpMethod::simplex,
                                   bool strong = false);

/// An ambiguity set as one linear program, whose first S columns are p.
class LpSet final : public AmbiguitySet {
 public:
  LpSet(const Ambiguity& ambiguity, const Scenarios& scenarios);
  LpSet(const LpSet& other);
  ~LpSet() override;

  [[nodiscard]] std::unique_ptr<AmbiguitySet> clone() const override;
  /// Unknown, and so taken as the most that it can be.
  [[nodiscard]] std::size_t degrees_of_freedom() const override { return count_ - 1; }
  Probabilities maximise(std::span<const double> values, double enough, const Deadline& deadline) override;

  /// The highest E_p[values] with E_p[side] between `low` and `high`, if any p has that.
  [[nodiscard]] std::optional<double> highest(std::span<const double> values, std::span<const double> side,
                                              double low, double high) const;
  /// Whether some member of the set is within `slack` of p in every entry.
  [[nodiscard]] bool contains(std::span<const double> p, double slack) const;

 private:
  std::size_t count_;
  std::unique_ptr<ClpSimplex> model_;
};

/// λ E_p[C] + (1 − λ) ρ_p(C), from the definitions.
double objective(const Risk& risk, std::span<const double> costs, std::span<const double> p);

/// The worst case over the set: exact for value at risk, and the best of a grid of `steps` means or levels
/// for the others, so never too high.
double worst_case(const Risk& risk, std::span<const double> costs, const LpSet& set, int steps);

}  // namespace depotwise::reference
