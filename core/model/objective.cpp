#include "depotwise/core/model/objective.hpp"

#include "depotwise/core/model/network.hpp"
#include "depotwise/core/model/range_check.hpp"

namespace depotwise {

std::vector<Fault> faults_of(const Objective& objective) {
  std::vector<Fault> faults;
  check_range(faults, objective.ambiguity.tolerance, 0, largest_amount, "/ambiguity/tolerance");
  check_range(faults, objective.ambiguity.radius, 0, largest_amount, "/ambiguity/radius");
  check_range(faults, objective.risk.lambda, 0, 1, "/risk/lambda");
  if (!(objective.risk.alpha > 0 && objective.risk.alpha < 1)) {
    faults.push_back({"/risk/alpha", "out_of_range", "must lie strictly between 0 and 1"});
  }
  return faults;
}

}  // namespace depotwise
