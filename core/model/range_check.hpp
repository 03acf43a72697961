// Collects a fault for each number that lies outside its range.
#pragma once

#include <string>
#include <utility>
#include <vector>

#include "depotwise/core/model/diagnostics.hpp"

namespace depotwise {

inline void check_range(std::vector<Fault>& faults, double value, double least, double most,
                        std::string pointer) {
  if (value >= least && value <= most) return;
  const std::string bound = value > most ? "at most " + readable(most) : "at least " + readable(least);
  faults.push_back({std::move(pointer), "out_of_range", "must be " + bound + ", not " + readable(value)});
}

}  // namespace depotwise
