#include "depotwise/core/recourse/shares.hpp"

namespace depotwise {
namespace {

ProcessRanks& process_ranks() {
  static ProcessRanks ranks;
  return ranks;
}

}  // namespace

void set_process_ranks(ProcessRanks ranks) {
  process_ranks() = std::move(ranks);
}

std::size_t available_ranks() {
  return process_ranks().count;
}

std::unique_ptr<SecondStage> make_shared_stage(const Program& program, RecourseSolver solver) {
  std::unique_ptr<SecondStage> stage = make_second_stage(program, solver);
  if (const ShareOut& share_out = process_ranks().share_out) stage->shares = share_out(*stage, solver);
  return stage;
}

}  // namespace depotwise
