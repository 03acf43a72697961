// Chooses the sources of a plan whose sites are given, without solving a second stage.
//
// With one source for every customer, a scenario's cost follows from each site's load, so customers can be
// moved and exchanged as in a generalised assignment problem. The estimate is exact unless suppliers, lanes
// or single products run out of capacity, or customers have several sources. Whatever it suggests is
// evaluated in full.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "depotwise/core/recourse/recourse.hpp"
#include "depotwise/core/runtime/random.hpp"
#include "depotwise/core/search/source_offers.hpp"

namespace depotwise {

class Sourcing {
 public:
  /// Starts from the plan's sources, and gives the cheapest to each customer that has none. The table must
  /// outlive the object. Once the deadline has passed, it settles for what it has.
  Sourcing(const PlanSpace& space, const DemandTable& table, Plan plan, const Deadline& deadline);

  /// Descends to a local optimum, and then from `kicks` random changes of the best one so far. It
  /// never ends worse than it began.
  void improve(Random& random, std::size_t kicks = 0);

  [[nodiscard]] Plan plan() const;

  /// The moves of single-source customers that the estimate rates best, whether or not they gain.
  [[nodiscard]] std::vector<Move> closest_calls(std::size_t count);

  /// The work so far, in steps of about `tuning::step_effort`.
  [[nodiscard]] std::size_t steps() const { return steps_; }

 private:
  /// A customer goes to a slot, and perhaps another comes back from there.
  struct Shift {
    std::size_t customer;
    std::size_t to;
    std::optional<std::size_t> partner;
  };

  struct Rent {
    double with_cost = 0;
    std::size_t as_of = 0;
  };

  void place(std::size_t customer, std::size_t slot);
  void lift(std::size_t customer);
  void restore(const std::vector<std::size_t>& slots);
  void set_penalty(double penalty);
  [[nodiscard]] double rented_cost(std::size_t customer, std::size_t slot);
  void count_service(std::vector<double>& missing, std::size_t customer, std::size_t slot, double sign) const;
  [[nodiscard]] double missed(const std::vector<double>& missing) const;
  [[nodiscard]] double total_cost() const;
  [[nodiscard]] bool overloaded() const;
  [[nodiscard]] double change_by(const Shift& shift, double worthwhile);
  void make(const Shift& shift);
  template <class Visit>
  void each_shift(std::size_t customer, std::size_t since, Visit visit);
  void descend(Random& random);
  [[nodiscard]] double highest_penalty() const;
  void kick(Random& random);
  void settle(Random& random);

  const PlanSpace& space_;
  const DemandTable& table_;
  const Program& program_;
  Plan plan_;
  const Deadline& deadline_;
  SourceOffers offers_;

  std::vector<std::size_t> customers_;             ///< Those that can be somewhere.
  std::vector<std::size_t> slots_;                 ///< By customer.
  std::vector<std::vector<std::size_t>> members_;  ///< By slot, as are the next two.
  std::vector<SiteLoad> loads_;
  /// Changes are numbered, so that nothing is worked out again until a slot that it rests on has changed.
  std::vector<std::size_t> changed_;
  std::size_t changes_ = 1;
  std::size_t updated_ = 0;
  std::vector<std::size_t> examined_;  ///< By customer.
  std::vector<Rent> rents_;            ///< By slot and customer.
  std::vector<double> missing_;        ///< By service rule and scenario, the weight by which it is missed.
  std::vector<double> trial_;
  double missed_ = 0;
  double penalty_ = 0;
  std::size_t steps_ = 0;
};

/// The plan with the same sites and sizes and good sources, which may still overload a site. `weights`
/// has an entry for each of the engine's scenarios.
Plan with_good_sources(const PlanSpace& space, const RecourseEngine& engine, Plan plan,
                       std::span<const double> weights, Random& random, std::size_t kicks = 0);

}  // namespace depotwise
