#include "depotwise/core/exact/single_source/tabu_search.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>

#include "depotwise/core/search/tuning.hpp"

namespace depotwise::location {
namespace {

class TabuSearch {
 public:
  TabuSearch(const LocationProblem& problem, const Assignment& start, std::span<const Index> kernel)
      : problem_(problem), assignment_(start) {
    std::map<Index, std::vector<Index>> pairings_of;
    for (const Index p : kernel) pairings_of[problem.pairings[p].customer].push_back(p);
    for (const Index p : start) bins_[bin_of(p)].excess += volume_of(p);
    for (auto& [customer, pairings] : pairings_of) {
      Mover& mover = movers_.emplace_back(Mover{customer, problem.customers[customer].volume});
      mover.places.push_back(place_of(start[customer]));
      for (const Index p : pairings) mover.places.push_back(place_of(p));
    }
    offers_.resize(bins_.size() * bins_.size());
    const double penalty = typical_regret();
    for (Bin& bin : bins_) bin.penalty = penalty;
  }

  TabuOutcome run(Random& random, const Deadline& deadline) && {
    take_stock();
    for (int turn = 1; turn <= tuning::tabu_turns && outcome_.steps < tuning::most_tabu_steps; ++turn) {
      deadline.check();
      list_offers(turn);
      for (const Offer* offer : best_move()) {
        if (offer != nullptr)
          accept(*offer, turn + tuning::least_tenure + static_cast<int>(random.below(tuning::tenure_spread)));
      }
      take_stock();
    }
    return std::move(outcome_);
  }

 private:
  struct Bin {
    double excess = 0;
    double penalty = 0;
    std::vector<Index> neighbours;  ///< The bins to which it has an offer.

    /// The change in its penalty cost with more load.
    [[nodiscard]] double charge(double volume) const {
      return penalty * (std::max(excess + volume, 0.0) - std::max(excess, 0.0));
    }
  };
  struct Place {
    Index bin;
    Index pairing;
    double cost;
  };
  struct Mover {
    Index customer;
    double volume;
    std::vector<Place> places;  ///< It is at the first.
    int frozen_until = 0;
  };
  /// A mover could go to another of its places.
  struct Offer {
    double change;
    double volume;
    Index mover;
    Index place;
  };
  using Chain = std::array<const Offer*, 3>;

  [[nodiscard]] double volume_of(Index pairing) const {
    return problem_.customers[problem_.pairings[pairing].customer].volume;
  }

  Index bin_of(Index pairing) {
    const Index depot = problem_.pairings[pairing].depot;
    const auto [found, fresh] = bin_numbers_.try_emplace(depot, static_cast<Index>(bins_.size()));
    // A finite capacity keeps infinities out of the sums.
    if (fresh) bins_.push_back({.excess = -std::min(problem_.depots[depot].capacity, 1e300)});
    return found->second;
  }

  Place place_of(Index pairing) { return {bin_of(pairing), pairing, problem_.pairings[pairing].cost}; }

  /// What a unit of volume typically gains or loses by moving.
  [[nodiscard]] double typical_regret() const {
    std::vector<double> regrets;
    for (const Mover& mover : movers_)
      regrets.push_back(std::abs(mover.places[1].cost - mover.places[0].cost) / mover.volume);
    std::erase(regrets, 0);
    std::ranges::sort(regrets);
    return regrets.empty() ? 1 : regrets[regrets.size() / 2];
  }

  std::vector<Offer>& offers(Index from, Index to) { return offers_[from * bins_.size() + to]; }

  void list_offers(int turn) {
    for (Index from = 0; from < bins_.size(); ++from) {
      for (const Index to : bins_[from].neighbours) offers(from, to).clear();
      bins_[from].neighbours.clear();
    }
    for (Index m = 0; m < movers_.size(); ++m) {
      const Mover& mover = movers_[m];
      const Place& here = mover.places.front();
      for (Index n = 1; n < mover.places.size() && mover.frozen_until < turn; ++n) {
        std::vector<Offer>& listed = offers(here.bin, mover.places[n].bin);
        if (listed.empty()) bins_[here.bin].neighbours.push_back(mover.places[n].bin);
        listed.push_back({mover.places[n].cost - here.cost, mover.volume, m, n});
      }
    }
    outcome_.steps += movers_.size();
  }

  void consider(double change, const Chain& chain) {
    ++considered_;
    if (change >= least_change_) return;
    least_change_ = change;
    best_chain_ = chain;
  }

  /// `first` goes from a to b, and one or two come back.
  void try_exchanges(Index a, Index b, const Offer& first) {
    const auto charge = [&](double back) {
      return bins_[a].charge(back - first.volume) + bins_[b].charge(first.volume - back);
    };
    const std::vector<Offer>& returning = offers(b, a);
    for (auto second = returning.begin(); second != returning.end(); ++second) {
      const double change = first.change + second->change;
      if (a < b) consider(change + charge(second->volume), {&first, &*second});
      if (second->volume >= first.volume) continue;
      for (auto third = returning.begin(); third != second; ++third)
        consider(change + third->change + charge(second->volume + third->volume),
                 {&first, &*second, &*third});
    }
  }

  /// `first` goes from a to b and pushes another on to c, from where a third may close the ring.
  void try_chains(Index a, Index b, Index c, const Offer& first) {
    for (const Offer& second : offers(b, c)) {
      const double change = first.change + second.change + bins_[b].charge(first.volume - second.volume);
      consider(change + bins_[a].charge(-first.volume) + bins_[c].charge(second.volume), {&first, &second});
      if (a > std::min(b, c)) continue;
      for (const Offer& third : offers(c, a)) {
        consider(change + third.change + bins_[c].charge(second.volume - third.volume) +
                     bins_[a].charge(third.volume - first.volume),
                 {&first, &second, &third});
      }
    }
  }

  Chain best_move() {
    least_change_ = unlimited;
    best_chain_ = {};
    considered_ = 0;
    for (Index a = 0; a < bins_.size(); ++a) {
      for (const Index b : bins_[a].neighbours) {
        for (const Offer& first : offers(a, b)) {
          consider(first.change + bins_[a].charge(-first.volume) + bins_[b].charge(first.volume), {&first});
          for (const Index c : bins_[b].neighbours)
            c == a ? try_exchanges(a, b, first) : try_chains(a, b, c, first);
        }
      }
    }
    outcome_.steps += considered_ / 4;
    return best_chain_;
  }

  void accept(const Offer& offer, int frozen_until) {
    Mover& mover = movers_[offer.mover];
    bins_[mover.places.front().bin].excess -= mover.volume;
    std::swap(mover.places.front(), mover.places[offer.place]);
    bins_[mover.places.front().bin].excess += mover.volume;
    mover.frozen_until = frozen_until;
    assignment_[mover.customer] = mover.places.front().pairing;
    cost_ += offer.change;
  }

  void take_stock() {
    const bool fits = std::ranges::all_of(bins_, [](const Bin& bin) { return bin.excess <= 0; });
    for (Bin& bin : bins_)
      bin.penalty *= fits             ? tuning::penalty_decay
                     : bin.excess > 0 ? tuning::penalty_growth
                                      : tuning::penalty_drift;
    if (!fits || cost_ >= least_cost_) return;
    least_cost_ = cost_;
    outcome_.best = assignment_;
  }

  const LocationProblem& problem_;
  Assignment assignment_;
  std::map<Index, Index> bin_numbers_;  ///< By depot.
  std::vector<Bin> bins_;
  std::vector<Mover> movers_;
  std::vector<std::vector<Offer>> offers_;
  double cost_ = 0;  ///< Relative to the start.
  double least_cost_ = unlimited;
  TabuOutcome outcome_;

  Chain best_chain_{};
  double least_change_ = unlimited;
  std::size_t considered_ = 0;
};

}  // namespace

TabuOutcome tabu_search(const LocationProblem& problem, const Assignment& start,
                        std::span<const Index> kernel, Random& random, const Deadline& deadline) {
  return TabuSearch(problem, start, kernel).run(random, deadline);
}

}  // namespace depotwise::location
