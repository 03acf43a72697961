// What a problem will take, known from its counts alone, so that one too large is refused before any work.
#pragma once

#include <cstddef>
#include <vector>

#include "depotwise/core/model/diagnostics.hpp"
#include "depotwise/core/model/network.hpp"
#include "depotwise/core/model/objective.hpp"
#include "depotwise/core/model/supply_chain.hpp"

namespace depotwise {

struct ProblemSize {
  std::size_t suppliers = 0;
  std::size_t centers = 0;
  std::size_t customers = 0;
  std::size_t lanes = 0;
  std::size_t scenarios = 0;
  std::size_t varying = 0;  ///< Quantities that differ between scenarios.
};

ProblemSize size_of(const Network& network, std::size_t scenarios, std::size_t varying);

/// An estimate from above of the bytes that a solve needs, the scenarios included.
std::size_t estimate_memory(const ProblemSize& size, const Ambiguity& ambiguity, std::size_t threads);

/// The counts that a general network adds.
struct SupplyChainSize : ProblemSize {
  std::size_t products = 1;
  std::size_t decisions = 0;  ///< The flags of a plan.
};

/// The supply chain must have no faults.
SupplyChainSize size_of(const SupplyChain& chain, std::size_t scenarios, std::size_t varying);

/// As `estimate_memory`. On several ranks it is for the first, which needs the most.
std::size_t estimate_planner_memory(const SupplyChainSize& size, const Ambiguity& ambiguity,
                                    std::size_t threads, std::size_t ranks = 1);

/// A fault if the ambiguity set is past its size limit. The message names a set that fits.
std::vector<Fault> size_faults(const ProblemSize& size, const Ambiguity& ambiguity);

}  // namespace depotwise
