#include "depotwise/core/program/demand_table.hpp"

namespace depotwise {

DemandTable::DemandTable(const Program& the_program, std::span<const double> the_weights)
    : program(the_program),
      weights(simd::padded(the_weights.size())),
      units(program.demands.size() * width()),
      expected(program.demands.size()),
      peak(expected.size()) {
  for (std::size_t s = 0; s < the_weights.size(); ++s) {
    const Realisation data(program, s);
    weights[s] = the_weights[s];
    for (std::size_t d = 0; d < expected.size(); ++d) {
      units[d * width() + s] = data.demand(d);
      expected[d] += weights[s] * data.demand(d);
      peak[d] = std::max(peak[d], data.demand(d));
    }
  }
}

}  // namespace depotwise
