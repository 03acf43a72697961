#include "depotwise/core/recourse/second_stage.hpp"

#include "depotwise/core/recourse/gub/gub_stage.hpp"
#include "depotwise/core/recourse/lp/lp_stage.hpp"
#include "depotwise/core/recourse/network/network_stage.hpp"

namespace depotwise {

std::unique_ptr<SecondStage> make_second_stage(const Program& program, RecourseSolver solver) {
  if (solver == RecourseSolver::clp || !fits_gub_simplex(program)) return lp_stage(program);
  return fits_network_simplex(program) && program.demands.size() <= most_dense_customers
             ? network_stage(program)
             : gub_stage(program);
}

}  // namespace depotwise
