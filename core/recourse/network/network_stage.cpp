#include "depotwise/core/recourse/network/network_stage.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <mutex>
#include <thread>

#include "depotwise/core/recourse/network/knapsack_cuts.hpp"
#include "depotwise/core/recourse/network/network_simplex.hpp"

namespace depotwise {
namespace {

struct Bases final : WarmStarts {
  explicit Bases(std::size_t count) : by_scenario(count) {}
  std::vector<Basis> by_scenario;

  /// The mean scenario's under one opening, for the scenarios that have none yet.
  std::mutex mutex;
  std::vector<double> opening_of_mean;
  Basis of_mean;
};

/// A kernel's working memory is as large as the graph, so subproblems take turns with a few.
class KernelPool {
 public:
  std::unique_ptr<NetworkSimplex> take(const FlowGraph& graph, Linking linking) {
    std::unique_lock lock(mutex_);
    if (idle_.empty()) {
      lock.unlock();
      return std::make_unique<NetworkSimplex>(graph, linking);
    }
    // A thread gets its last kernel back if it can, as that one is in its cache.
    const auto own = std::ranges::find(idle_, std::this_thread::get_id(), &Idle::user);
    std::swap(own == idle_.end() ? idle_.back() : *own, idle_.back());
    std::unique_ptr<NetworkSimplex> kernel = std::move(idle_.back().kernel);
    idle_.pop_back();
    return kernel;
  }

  void give_back(std::unique_ptr<NetworkSimplex> kernel) {
    const std::scoped_lock lock(mutex_);
    idle_.push_back({std::this_thread::get_id(), std::move(kernel)});
  }

 private:
  struct Idle {
    std::thread::id user;
    std::unique_ptr<NetworkSimplex> kernel;
  };
  std::mutex mutex_;
  std::vector<Idle> idle_;
};

class NetworkSubproblem final : public Subproblem {
 public:
  NetworkSubproblem(const FlowGraph& graph, KernelPool& pool, Linking linking,
                    std::span<const double> opening, Bases* bases, const Deadline& deadline)
      : graph_(graph),
        pool_(pool),
        kernel_(pool.take(graph, linking)),
        opening_(opening),
        bases_(bases),
        deadline_(deadline) {}
  ~NetworkSubproblem() override { pool_.give_back(std::move(kernel_)); }

  std::optional<double> solve(std::size_t scenario) override {
    scenario_ = scenario;
    cost_ = kernel_->solve(scenario, opening_, start(), deadline_);
    // A basis stays dual feasible only as long as the costs stay the same.
    if (!bases_ && !graph_.program().costs_vary) kernel_->save(last_);
    return cost_;
  }

  void prefetch(std::size_t scenario) const override {
    if (bases_) kernel_->prefetch(scenario, bases_->by_scenario[scenario]);
  }

  Cut cut() override {
    if (!maker_) maker_.emplace(graph_);
    if (!cost_) return maker_->feasibility(scenario_, kernel_->starved());
    const Cut& warm = maker_->optimality(scenario_, kernel_->potentials());
    // A warm start can keep a forbidding cost in its potentials after the flow has left it. The cut is then
    // all cancellation, and a cold start does better.
    const bool cancels = warm.steepest() > 1e3 * (std::abs(*cost_) + graph_.full_revenue(scenario_));
    return cancels && kernel_->solve(scenario_, opening_, {}, deadline_)
               ? maker_->optimality(scenario_, kernel_->potentials())
               : warm;
  }

  void keep() override {
    if (bases_) kernel_->save(bases_->by_scenario[scenario_]);
  }

  [[nodiscard]] std::vector<ArcFlow> flows() const override { return kernel_->flows(); }

  std::vector<double> capacity_values() override {
    Basis basis;
    kernel_->save(basis);
    std::vector<double> values(opening_.size());
    std::vector<double> wider(opening_.begin(), opening_.end());
    for (const NodePair arc : basis.saturated) {
      if (graph_.node(arc.tail).partner != arc.head) continue;
      const auto center = static_cast<std::size_t>(arc.tail - graph_.first(FlowGraph::inlets));
      wider[center] = 1 + 1e-8;
      kernel_->solve(scenario_, wider, basis, deadline_);
      wider[center] = 1;
      const std::span<const double> potentials = kernel_->potentials();
      values[center] = std::max(0.0, potentials[arc.head] - potentials[arc.tail] - graph_.costs()[arc.tail]);
    }
    return values;
  }

 private:
  /// Under the same costs, the mean scenario's basis is far nearer to any other's than a cold start is.
  const Basis& start() {
    if (!bases_) return last_;
    const Basis& own = bases_->by_scenario[scenario_];
    if (!own.parent.empty() || graph_.program().costs_vary || graph_.program().scenarios.given_count() == 1)
      return own;
    const std::scoped_lock lock(bases_->mutex);
    if (!std::ranges::equal(opening_, bases_->opening_of_mean)) {
      kernel_->solve(graph_.program().mean_scenario(), opening_, {}, deadline_);
      kernel_->save(bases_->of_mean);
      bases_->opening_of_mean.assign(opening_.begin(), opening_.end());
    }
    return bases_->of_mean;
  }

  const FlowGraph& graph_;
  KernelPool& pool_;
  std::unique_ptr<NetworkSimplex> kernel_;
  std::span<const double> opening_;
  Bases* bases_;
  const Deadline& deadline_;
  Basis last_;
  std::size_t scenario_ = 0;
  std::optional<double> cost_;
  std::optional<KnapsackCuts> maker_;
};

class NetworkStage final : public SecondStage {
 public:
  explicit NetworkStage(const Program& program) : SecondStage(program), graph_(program) {}

  [[nodiscard]] std::unique_ptr<WarmStarts> warm_starts() const override {
    return std::make_unique<Bases>(program().scenarios.size());
  }

  [[nodiscard]] std::unique_ptr<Subproblem> subproblem(std::span<const double> opening, Linking linking,
                                                       WarmStarts* starts,
                                                       const Deadline& deadline) const override {
    return std::make_unique<NetworkSubproblem>(graph_, pools_[static_cast<std::size_t>(linking)], linking,
                                               opening, static_cast<Bases*>(starts), deadline);
  }

  [[nodiscard]] std::vector<Cut> capacity_cuts(std::size_t scenario) const override {
    std::vector<NodeId> must_be_served;
    for (std::size_t k = 0; k < program().demands.size(); ++k) {
      if (program().demands[k].shortage == absent)
        must_be_served.push_back(graph_.at(FlowGraph::customers, k));
    }
    return {KnapsackCuts(graph_).feasibility(scenario, must_be_served)};
  }

  /// The pivots grow with the nodes, and so does the work of each.
  [[nodiscard]] double effort() const override {
    const auto nodes = static_cast<double>(graph_.size());
    return 2e-8 * nodes * (1 + nodes / 150);
  }

  [[nodiscard]] std::size_t grain(Linking linking) const override {
    const std::size_t weak = std::max<std::size_t>(1, 2048 / graph_.size());
    return linking == Linking::weak ? weak : (weak + 3) / 4;
  }

 private:
  FlowGraph graph_;
  mutable std::array<KernelPool, 2> pools_;  ///< By linking.
};

}  // namespace

bool fits_network_simplex(const Program& program) {
  const SupplyChain& chain = program.chain;
  const Product& product = chain.products.front();
  const auto is_plain = [](const SiteArcs& site) { return site.throughput.size() == 1; };
  const auto limits_product = [](const Arc& arc) {
    return arc.kind == Arc::Kind::throughput && arc.limit < unlimited;
  };
  const auto joins_a_pair_twice = [&](const SiteArcs& site) {
    std::vector<Index> heads;
    for (Index a = site.feeds.first; a < site.deliveries.end; ++a) heads.push_back(program.arcs[a].head);
    std::ranges::sort(heads);
    return std::ranges::adjacent_find(heads) != heads.end();
  };
  return chain.products.size() == 1 && product.weight == 1 && product.volume == 1 &&
         program.decisions().size() == chain.centers.size() && chain.service.empty() &&
         chain.lanes(LaneKind::transfer).empty() && chain.lanes(LaneKind::direct).empty() &&
         std::ranges::all_of(program.sites, is_plain) && std::ranges::none_of(program.arcs, limits_product) &&
         (chain.modes.size() == 1 || std::ranges::none_of(program.sites, joins_a_pair_twice));
}

std::unique_ptr<SecondStage> network_stage(const Program& program) {
  return std::make_unique<NetworkStage>(program);
}

}  // namespace depotwise
