#include "depotwise/core/exact/single_source/knapsack_relaxation.hpp"

#include <algorithm>

namespace depotwise::location {
namespace {

class KnapsackRelaxation final : public Relaxation {
 public:
  KnapsackRelaxation(const LocationProblem& problem, const Domain& domain)
      : Relaxation(problem, domain, 0), loads_(problem.depots.size()) {
    for (const Bin& bin : bins_) {
      Load& load = loads_[bin.depot];
      for (const Candidate& candidate : bin.committed) {
        const LocationProblem::Customer& customer = problem.customers[candidate.customer];
        committed_cost_ += customer.may_go_short() ? customer.unserved_cost : candidate.cost;
        if (customer.may_go_short()) add_delivery(load.committed, candidate);
      }
    }
  }

 private:
  struct Load {
    std::vector<KnapsackItem> committed;
    std::vector<KnapsackItem> items;
    std::vector<Index> sure;  ///< The pairings that pay even if nothing is delivered.
    double sure_profit = 0;
    Knapsack::Estimate estimate;
    std::vector<Index> packed;
  };

  /// For a customer that may go short, and is the depot's whatever it gets.
  void add_delivery(std::vector<KnapsackItem>& items, const Candidate& candidate) const {
    const LocationProblem::Customer& customer = problem_.customers[candidate.customer];
    const double saving = customer.unserved_cost - candidate.cost;
    if (saving > 0) items.push_back({saving, customer.volume, saving / customer.volume, absent});
  }

  double price(std::span<const double> multipliers) override {
    for (Bin& bin : bins_) {
      steps_ += bin.candidates.size() / 8 + 2;
      Load& load = loads_[bin.depot];
      load.items = load.committed;
      load.sure.clear();
      load.sure_profit = 0;
      for (const Candidate& candidate : bin.candidates) {
        const double multiplier = multipliers[candidate.customer];
        if (multiplier <= candidate.cost) continue;
        const LocationProblem::Customer& customer = problem_.customers[candidate.customer];
        if (multiplier <= customer.unserved_cost) {
          load.items.push_back({multiplier - candidate.cost, customer.volume,
                                (customer.unserved_cost - candidate.cost) / customer.volume,
                                candidate.pairing});
        } else {
          load.sure.push_back(candidate.pairing);
          load.sure_profit += multiplier - customer.unserved_cost;
          add_delivery(load.items, candidate);
        }
      }
      load.estimate = knapsack_.estimate(load.items, bin.room);
      bin.profit = load.sure_profit + load.estimate.bound;
      bin.refined = false;
    }
    return committed_cost_;
  }

  void refine(Bin& bin) override {
    Load& load = loads_[bin.depot];
    bin.profit = load.sure_profit + knapsack_.pack(load.items, bin.room, load.estimate, load.packed);
    bin.refined = true;
  }

  void collect(const Bin& bin) override {
    const Load& load = loads_[bin.depot];
    taken_.insert(taken_.end(), load.sure.begin(), load.sure.end());
    std::ranges::remove_copy(load.packed, std::back_inserter(taken_), absent);
  }

  /// By the price of the linear relaxation, as Dembo and Hammer do.
  [[nodiscard]] double loss(const Bin& bin, const Candidate& candidate, double multiplier,
                            bool taken) const override {
    const Load& load = loads_[bin.depot];
    const LocationProblem::Customer& customer = problem_.customers[candidate.customer];
    const double gain = std::max(multiplier - candidate.cost - load.estimate.price * customer.volume,
                                 multiplier - customer.unserved_cost);
    const double flattery = load.sure_profit + load.estimate.bound - bin.profit;
    return std::max({0.0, (taken ? -gain : gain) - flattery, taken ? candidate.cost - multiplier : 0});
  }

  std::vector<Load> loads_;  ///< By depot.
  double committed_cost_ = 0;
};

}  // namespace

std::unique_ptr<Relaxation> knapsack_relaxation(const LocationProblem& problem, const Domain& domain) {
  return std::make_unique<KnapsackRelaxation>(problem, domain);
}

}  // namespace depotwise::location
