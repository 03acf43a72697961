#include "depotwise/core/solver/size.hpp"

#include <algorithm>
#include <cmath>

#include "depotwise/core/model/decisions.hpp"
#include "depotwise/core/recourse/second_stage.hpp"
#include "depotwise/core/robust/ambiguity_family.hpp"
#include "depotwise/core/search/tuning.hpp"

namespace depotwise {
namespace {

double as_real(std::size_t count) {
  return static_cast<double>(count);
}

/// The costs of the plans that a search of the default length meets: in the archive, in those of the descents
/// until they join it, and among the observations. Each has a ceiling.
double remembered_bytes(const SupplyChainSize& size) {
  const double plans = std::min(10'000.0, std::exp2(as_real(size.decisions)));
  const double each = 160 + 8 * as_real(size.scenarios);
  return 2 * std::min(plans * each, 68e6) + std::min(plans * each / 2, 17e6);
}

/// Each flag has its rules and a slope in each scenario's cut. A master of few flags is dense, and keeps some
/// thousands of cuts; where there are more, most are sources, whose proof has no master.
double proof_bytes(const SupplyChainSize& size) {
  const double flags = as_real(size.decisions);
  const double master = size.decisions <= tuning::most_dense_master_flags ? flags * (16'000 + 24 * flags) : 0;
  return flags * (100 + 8 * as_real(size.scenarios)) + master;
}

Burden burden_of(const ProblemSize& size, const Ambiguity& ambiguity) {
  return family_of(ambiguity).burden(ambiguity, {size.scenarios, size.varying});
}

std::string nearest_that_fits(const ProblemSize& size, const Ambiguity& asked) {
  const auto fits = [&](const Ambiguity& other) { return !burden_of(size, other).too_large; };
  const auto moment = [&](Moments moments) {
    return asked.type == AmbiguityType::moment && moments < asked.moments &&
           fits({.moments = moments, .tolerance = asked.tolerance});
  };
  if (moment(Moments::variance)) return R"("moments": "variance")";
  if (moment(Moments::mean)) return R"("moments": "mean")";
  if (fits({.type = AmbiguityType::wasserstein, .radius = 1}))
    return R"("type": "wasserstein" with a radius)";
  return R"("type": "total_variation" with a radius)";
}

}  // namespace

ProblemSize size_of(const Network& network, std::size_t scenarios, std::size_t varying) {
  return {network.suppliers.size(),
          network.centers.size(),
          network.customers.size(),
          network.inbound.size() + network.outbound.size(),
          scenarios,
          varying};
}

SupplyChainSize size_of(const SupplyChain& chain, std::size_t scenarios, std::size_t varying) {
  std::size_t lanes = 0;
  for (const std::vector<Link>& links : chain.links) lanes += links.size();
  return {{chain.suppliers.size(), chain.centers.size(), chain.customers.size(), lanes, scenarios, varying},
          chain.products.size(),
          Decisions(chain).size()};
}

std::size_t estimate_memory(const ProblemSize& size, const Ambiguity& ambiguity, std::size_t threads) {
  return estimate_planner_memory({size, 1, size.centers}, ambiguity, threads);
}

std::size_t estimate_planner_memory(const SupplyChainSize& size, const Ambiguity& ambiguity,
                                    std::size_t threads, std::size_t ranks) {
  const double scenarios = as_real(size.scenarios);
  const double arcs = as_real(size.lanes) * as_real(size.products);
  const double table = 8 * scenarios * as_real(size.varying);
  const double sites = as_real(size.suppliers + 2 * size.centers + 40) * as_real(size.products);
  // The dense kernel has matrices of pairs of nodes, and a warm start that holds the customers too.
  const bool dense = size.products == 1 && size.customers <= most_dense_customers;
  const double pairs = dense ? as_real(size.centers + 8) * as_real(size.suppliers + size.customers + 16) : 0;
  // A rank has a place for every scenario's warm start, and fills those of its own share.
  const double own_share = 1 / as_real(std::max<std::size_t>(ranks, 1));
  const double warm_start = 400 + 32 * (sites + (dense ? as_real(size.customers) : 0)) * own_share;
  const Burden set = burden_of(size, ambiguity);

  constexpr double program = 28e6;
  const double shared = program + 2 * table + 90 * as_real(size.lanes) + 80 * arcs + 24 * pairs +
                        400 * scenarios + remembered_bytes(size) + proof_bytes(size) + set.shared_bytes;
  // Most of it is Clp's copy of one scenario, were every site open.
  const double each_thread = 280 * arcs + 32 * pairs + scenarios * warm_start + set.bytes_each_thread;
  return static_cast<std::size_t>(
      std::min(shared + each_thread * as_real(std::max<std::size_t>(threads, 1)), 1e18));
}

std::vector<Fault> size_faults(const ProblemSize& size, const Ambiguity& ambiguity) {
  const std::optional<std::string> cause = burden_of(size, ambiguity).too_large;
  if (!cause) return {};
  return {{"/ambiguity", "too_large",
           *cause + ". Use fewer scenarios, or " + nearest_that_fits(size, ambiguity) + ", which fits."}};
}

}  // namespace depotwise
