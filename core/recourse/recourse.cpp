#include "depotwise/core/recourse/recourse.hpp"

#include <oneapi/tbb/enumerable_thread_specific.h>

#include <algorithm>
#include <numeric>

#include "depotwise/core/recourse/clp_recourse.hpp"
#include "depotwise/core/runtime/parallel.hpp"

namespace depotwise {

std::vector<double> opening_of(const Plan& plan) {
  return {plan.begin(), plan.end()};
}

struct RecourseEngine::Kernels : tbb::enumerable_thread_specific<NetworkSimplex> {
  using enumerable_thread_specific::enumerable_thread_specific;
};

RecourseEngine::RecourseEngine(const FlowGraph& graph, const Deadline& deadline, Linking linking)
    : graph_(graph),
      deadline_(deadline),
      kernels_(std::make_unique<Kernels>([&graph, linking] { return NetworkSimplex(graph, linking); })) {}

RecourseEngine::~RecourseEngine() = default;

NetworkSimplex& RecourseEngine::kernel() {
  return kernels_->local();
}

std::size_t RecourseEngine::grain() const {
  return std::max<std::size_t>(1, 2048 / graph_.size());
}

Recourse::Recourse(RecourseEngine& engine, RecourseSolver solver)
    : engine_(engine), solver_(solver), all_(engine.graph().scenarios().size()), bases_(all_.size()) {
  std::iota(all_.begin(), all_.end(), 0);
}

std::optional<Costs> Recourse::price(const Plan& plan) {
  return solve(plan, all_, false);
}

std::optional<Costs> Recourse::price(const Plan& plan, std::span<const std::size_t> scenarios) {
  return solve(plan, scenarios, false);
}

std::optional<Costs> Recourse::anchor(const Plan& plan) {
  return solve(plan, all_, true);
}

std::optional<Costs> Recourse::solve(const Plan& plan, std::span<const std::size_t> scenarios,
                                     bool keep_bases) {
  const FlowGraph& graph = engine_.graph();
  const double fixed = fixed_cost(graph.network(), plan);
  const std::vector<double> opening = opening_of(plan);
  const bool by_clp = solver_ == RecourseSolver::clp;
  Costs costs(scenarios.size());
  // One failure settles the answer. An anchor carries on all the same, or its bases would depend on timing.
  std::atomic<std::size_t> first_failure = scenarios.size();
  const auto solve_range = [&](std::size_t begin, std::size_t end, auto solve_one) {
    for (std::size_t n = begin; n < end && (n < first_failure || keep_bases); ++n) {
      const std::optional<double> cost = solve_one(n);
      costs[n] = fixed + cost.value_or(0);
      for (std::size_t seen = first_failure; !cost && n < seen;) first_failure.compare_exchange_weak(seen, n);
    }
  };
  parallel_ranges(scenarios.size(), by_clp ? 32 : engine_.grain(), [&](std::size_t begin, std::size_t end) {
    engine_.deadline().check();
    if (by_clp) {
      ClpRecourse clp(graph, plan);
      solve_range(begin, end, [&](std::size_t n) {
        engine_.deadline().check();
        return clp.solve(scenarios[n]);
      });
      return;
    }
    NetworkSimplex& kernel = engine_.kernel();
    solve_range(begin, end, [&](std::size_t n) {
      const std::size_t s = scenarios[n];
      if (n + 1 < end) kernel.prefetch(scenarios[n + 1], bases_[scenarios[n + 1]]);
      const std::optional<double> cost = kernel.solve(s, opening, bases_[s]);
      if (keep_bases) kernel.save(bases_[s]);
      return cost;
    });
  });
  engine_.count(keep_bases ? scenarios.size() : std::min(scenarios.size(), first_failure + 1));
  if (first_failure == scenarios.size()) return costs;
  failed_scenario_ = scenarios[first_failure];
  return std::nullopt;
}

}  // namespace depotwise
