#include "depotwise/core/recourse/shares.hpp"

namespace depotwise {
namespace {

ShareOut& process_share_out() {
  static ShareOut share_out;
  return share_out;
}

}  // namespace

void set_share_out(ShareOut share_out) {
  process_share_out() = std::move(share_out);
}

std::unique_ptr<SecondStage> make_shared_stage(const Program& program, RecourseSolver solver) {
  std::unique_ptr<SecondStage> stage = make_second_stage(program, solver);
  if (process_share_out()) stage->shares = process_share_out()(*stage, solver);
  return stage;
}

}  // namespace depotwise
