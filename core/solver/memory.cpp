#include "depotwise/core/solver/memory.hpp"

#include "depotwise/core/recourse/shares.hpp"

namespace depotwise {

Memory::Memory(const SupplyChain& chain, const Scenarios& scenarios)
    : program(chain, scenarios),
      fastest_(make_shared_stage(program, RecourseSolver::network)),
      clp_(make_shared_stage(program, RecourseSolver::clp)),
      space_(*fastest_) {}

std::shared_ptr<const AmbiguitySet> Memory::ambiguity_set(const Ambiguity& ambiguity,
                                                          const Deadline& deadline) {
  for (const auto& [built_for, set] : sets_) {
    if (built_for == ambiguity) return set;
  }
  if (sets_.size() == 3) sets_.erase(sets_.begin());
  return sets_.emplace_back(ambiguity, make_ambiguity_set(ambiguity, program.scenarios, deadline)).second;
}

}  // namespace depotwise
