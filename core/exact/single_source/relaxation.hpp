// The Lagrangian relaxation of a location problem.
//
// Each customer pays a *multiplier* to every depot that takes it, in place of having exactly one, and each
// rule is priced likewise. Every depot then takes the customers that pay best, in a way that a subclass
// defines, and so has a *value*: its costs less its pay. The depots to open are those of least value that can
// hold all demand between them, which is a knapsack. Any multipliers give a bound.
#pragma once

#include <span>
#include <vector>

#include "depotwise/core/exact/single_source/domain.hpp"
#include "depotwise/core/exact/single_source/knapsack.hpp"

namespace depotwise::location {

/// For one thread. Its multipliers are the customers', then the rules', and then any of a subclass. Only the
/// customers' may be negative.
class Relaxation {
 public:
  /// The problem must outlive the object. The domain must be propagated, and not empty.
  Relaxation(const LocationProblem& problem, const Domain& domain, std::size_t own_multipliers);
  virtual ~Relaxation() = default;

  [[nodiscard]] const LocationProblem& problem() const { return problem_; }
  /// Whether the domain holds one plan alone.
  [[nodiscard]] bool is_leaf() const;
  [[nodiscard]] std::vector<double> first_multipliers() const;

  /// A bound from below on the cost of every plan in the domain; infinite if there is none.
  double solve(std::span<const double> multipliers);

  // Of the last solve.

  /// The bound's rate of change with each multiplier.
  [[nodiscard]] std::span<const double> subgradient() const { return subgradient_; }
  /// By depot.
  [[nodiscard]] const Plan& open() const { return open_; }
  /// The pairings taken of the customers that have a choice.
  [[nodiscard]] std::span<const Index> taken() const { return taken_; }
  /// Whether it is a plan: it keeps the rules, and every customer is taken once.
  [[nodiscard]] bool is_plan() const;
  /// A pairing for each customer: one that is taken, or else its cheapest.
  [[nodiscard]] Assignment assignment() const;

  /// Takes from the domain each state of a depot and each pairing that would lift the bound to `cutoff`.
  void narrow(Domain& domain, std::span<const double> multipliers, double cutoff);

  /// The work so far, in steps of about `tuning::step_effort`.
  [[nodiscard]] std::size_t steps() const { return steps_ + knapsack_.steps(); }

 protected:
  struct Candidate {
    double cost;
    Index customer;
    Index pairing;
  };
  /// A depot that is not closed.
  struct Bin {
    Index depot = 0;
    bool undecided = false;
    std::vector<Candidate> candidates;  ///< The customers that have a choice.
    std::vector<Candidate> committed;   ///< Those that have none.
    double room = 0;                    ///< After what those require.

    double base = 0;    ///< Its own cost, with the prices of the rules.
    double profit = 0;  ///< What its customers pay beyond their costs, or more until it is refined.
    bool refined = false;

    [[nodiscard]] double value() const { return base - profit; }
  };

  /// Sets each bin's `profit` and `refined`. Returns the bound's terms in the subclass's multipliers that
  /// belong to no bin.
  virtual double price(std::span<const double> multipliers) = 0;
  virtual void refine(Bin& bin) = 0;
  /// Adds the open bin's candidates to `taken_`, and its share to the subclass's part of the subgradient.
  virtual void collect(const Bin& bin) = 0;
  /// Sets the subclass's part of the subgradient to what it is with no bin open.
  virtual void reset_subgradient() {}
  /// The least that a refined bin's profit falls if it must take the candidate, or if it must not.
  [[nodiscard]] virtual double loss(const Bin& bin, const Candidate& candidate, double multiplier,
                                    bool taken) const = 0;

  [[nodiscard]] std::size_t first_own_multiplier() const {
    return problem_.customers.size() + problem_.rules.size();
  }

  const LocationProblem& problem_;
  std::vector<Bin> bins_;
  std::vector<Index> taken_;
  std::vector<double> subgradient_;
  Knapsack knapsack_;
  std::size_t steps_ = 0;

 private:
  double choose_depots(Plan& open, const Bin* contrary = nullptr);
  void choose_and_refine();
  double charge(const Rule& rule, double price);
  [[nodiscard]] double price_to_keep(const Rule& rule) const;
  void find_subgradient();

  std::vector<Index> bin_of_;  ///< By depot.
  std::vector<Index> free_;    ///< The customers that have a choice.
  double required_ = 0;        ///< The volume that they must get.
  Assignment cheapest_;
  std::vector<KnapsackItem> closable_;
  std::vector<Index> closed_;
  double depots_value_ = 0;
  Plan open_;
};

}  // namespace depotwise::location
