#include "depotwise/core/analysis/clustering.hpp"

#include <algorithm>
#include <boost/random/discrete_distribution.hpp>
#include <boost/random/mersenne_twister.hpp>
#include <cmath>
#include <numeric>
#include <span>

namespace depotwise {
namespace {

constexpr int most_passes = 30;

class KMeans {
 public:
  KMeans(const Scenarios& scenarios, const std::function<bool()>& hurry)
      : weights_(scenarios.probabilities()),
        width_(scenarios.varying().size()),
        z_(scenarios.standardised()),
        hurry_(hurry) {}

  /// k-means++: each next centre is drawn in proportion to its weighted squared distance from the others.
  void seed_centres(std::size_t count, std::uint64_t seed) {
    boost::random::mt19937_64 engine(seed);
    std::vector<double> odds(weights_.begin(), weights_.end());
    clear_centres();
    do {
      add_centre(point(boost::random::discrete_distribution<std::size_t>(odds)(engine)));
      std::ranges::transform(weights_, squares_, odds.begin(), std::multiplies<>());
    } while (centres_ < count && std::ranges::max(odds) > 0 && !hurry_());
  }

  /// Moves each centre to its cluster's mean until no scenario changes cluster, and returns the stand-ins.
  std::vector<std::size_t> settle() {
    std::vector<double> means = cluster_means();
    for (int round = 0; round < most_passes; ++round) {
      const std::vector<std::size_t> before = owners_;
      const std::size_t count = centres_;
      clear_centres();
      for (std::size_t c = 0; c < count && (c == 0 || !hurry_()); ++c)
        add_centre({means.data() + c * width_, width_});
      means = cluster_means();
      if (owners_ == before) break;
    }
    const std::size_t none = weights_.size();
    std::vector<std::size_t> central(centres_, none);
    for (std::size_t s = 0; s < weights_.size(); ++s) {
      std::size_t& best = central[owners_[s]];
      if (best == none || squares_[s] < squares_[best]) best = s;
    }
    std::erase(central, none);
    std::ranges::sort(central);
    return central;
  }

  /// Gives every scenario to its nearest stand-in.
  Clustering gather(const std::vector<std::size_t>& chosen) {
    Clustering clustering;
    clear_centres();
    for (const std::size_t s : chosen) {
      if (centres_ > 0 && hurry_()) break;
      add_centre(point(s));
      clustering.clusters.push_back({s});
    }
    for (std::size_t s = 0; s < weights_.size(); ++s) {
      Cluster& cluster = clustering.clusters[owners_[s]];
      cluster.probability += weights_[s];
      ++cluster.members;
      if (width_ > 0)
        clustering.distance += weights_[s] * std::sqrt(squares_[s] / static_cast<double>(width_));
    }
    std::erase_if(clustering.clusters, [](const Cluster& cluster) { return cluster.members == 0; });
    return clustering;
  }

 private:
  [[nodiscard]] std::span<const double> point(std::size_t s) const {
    return {z_.data() + s * width_, width_};
  }

  void clear_centres() {
    centres_ = 0;
    owners_.assign(weights_.size(), 0);
    squares_.assign(weights_.size(), unlimited);
  }

  void add_centre(std::span<const double> centre) {
    for (std::size_t s = 0; s < weights_.size(); ++s) {
      const double square =
          std::transform_reduce(centre.begin(), centre.end(), point(s).begin(), 0.0, std::plus<>(),
                                [](double a, double b) { return (a - b) * (a - b); });
      if (square < squares_[s]) {
        squares_[s] = square;
        owners_[s] = centres_;
      }
    }
    ++centres_;
  }

  [[nodiscard]] std::vector<double> cluster_means() const {
    std::vector<double> mass(centres_);
    for (std::size_t s = 0; s < weights_.size(); ++s) mass[owners_[s]] += weights_[s];
    std::vector<double> means(centres_ * width_);
    for (std::size_t s = 0; s < weights_.size(); ++s) {
      const double share = weights_[s] / mass[owners_[s]];
      for (std::size_t d = 0; d < width_; ++d) means[owners_[s] * width_ + d] += share * point(s)[d];
    }
    return means;
  }

  std::span<const double> weights_;
  std::size_t width_;
  std::vector<double> z_;
  const std::function<bool()>& hurry_;
  std::size_t centres_ = 0;
  std::vector<std::size_t> owners_;  ///< Each scenario's nearest centre,
  std::vector<double> squares_;      ///< and its squared distance from it.
};

}  // namespace

Clustering cluster_scenarios(const Scenarios& scenarios, std::size_t count, std::uint64_t seed,
                             const std::function<bool()>& hurry) {
  KMeans k_means(scenarios, hurry);
  k_means.seed_centres(count, seed);
  return k_means.gather(k_means.settle());
}

Scenarios stand_ins(const Scenarios& scenarios, const Clustering& clustering) {
  std::vector<std::size_t> chosen;
  std::vector<double> weights;
  for (const Cluster& cluster : clustering.clusters) {
    chosen.push_back(cluster.scenario);
    weights.push_back(cluster.probability);
  }
  return scenarios.subset(chosen, weights);
}

}  // namespace depotwise
