#include "depotwise/core/solver/size.hpp"

#include <algorithm>
#include <string>

#include "depotwise/core/scenarios/features.hpp"

namespace depotwise {
namespace {

/// The moment set's dense tableau may have this many entries, and Wasserstein's distance matrix this many
/// rows.
constexpr double most_tableau_entries = 5e6;
constexpr double most_wasserstein_scenarios = 5000;

double tableau_entries(const ProblemSize& size, const Ambiguity& ambiguity) {
  const auto scenarios = static_cast<double>(size.scenarios);
  const double features = static_cast<double>(feature_count(size.varying, ambiguity.moments));
  if (ambiguity.tolerance > 0) return (features + 1) * scenarios;
  // Each equality trades a column for a row, so the tableau is largest when half of them are in.
  const double rows = std::min(features + 1, scenarios / 2);
  return rows * (scenarios - rows);
}

bool fits(const ProblemSize& size, const Ambiguity& ambiguity) {
  if (ambiguity.type == AmbiguityType::moment)
    return tableau_entries(size, ambiguity) <= most_tableau_entries;
  return ambiguity.type != AmbiguityType::wasserstein || ambiguity.radius == 0 ||
         static_cast<double>(size.scenarios) <= most_wasserstein_scenarios;
}

std::string nearest_that_fits(const ProblemSize& size, const Ambiguity& asked) {
  const auto moment = [&](Moments moments) {
    return asked.type == AmbiguityType::moment && moments < asked.moments &&
           fits(size, {.moments = moments, .tolerance = asked.tolerance});
  };
  if (moment(Moments::variance)) return R"("moments": "variance")";
  if (moment(Moments::mean)) return R"("moments": "mean")";
  if (fits(size, {.type = AmbiguityType::wasserstein, .radius = 1}))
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

std::size_t estimate_memory(const ProblemSize& size, const Ambiguity& ambiguity, std::size_t threads) {
  const auto real = [](std::size_t count) { return static_cast<double>(count); };
  const double scenarios = real(size.scenarios);
  const double nodes = real(size.suppliers + 2 * size.centers + size.customers + 40);
  const double pairs = real(size.centers + 8) * real(size.suppliers + size.customers + 16);
  const double table = 8 * scenarios * real(size.varying);

  constexpr double program_and_cache = 160e6;
  double shared = program_and_cache + 2 * table + 64 * real(size.lanes) + 24 * pairs + 400 * scenarios;
  // Residual matrices, Clp's copy of one scenario, and a spanning tree for every scenario.
  double each_thread = 32 * pairs + 250 * real(size.lanes) + scenarios * (32 * nodes + 400);
  if (ambiguity.type == AmbiguityType::moment) {
    shared += 4 * 8 * tableau_entries(size, ambiguity);
    each_thread += 3 * 8 * tableau_entries(size, ambiguity);
  } else if (ambiguity.type == AmbiguityType::wasserstein) {
    shared += 8 * scenarios * scenarios;
  }
  return static_cast<std::size_t>(
      std::min(shared + each_thread * real(std::max<std::size_t>(threads, 1)), 1e18));
}

std::vector<Fault> size_faults(const ProblemSize& size, const Ambiguity& ambiguity) {
  if (fits(size, ambiguity)) return {};
  const std::string scenarios = readable(static_cast<double>(size.scenarios)) + " scenarios";
  const std::string cause =
      ambiguity.type == AmbiguityType::wasserstein
          ? "the Wasserstein set takes at most " + readable(most_wasserstein_scenarios) + " scenarios, not " +
                scenarios
          : readable(static_cast<double>(feature_count(size.varying, ambiguity.moments))) + " moments on " +
                scenarios + " at tolerance " + readable(ambiguity.tolerance) + " need a table of " +
                readable(tableau_entries(size, ambiguity)) + " numbers, and the limit is " +
                readable(most_tableau_entries);
  return {{"/ambiguity", "too_large",
           cause + ". Use fewer scenarios, or " + nearest_that_fits(size, ambiguity) + ", which fits."}};
}

}  // namespace depotwise
