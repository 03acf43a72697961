#include "depotwise/api/tables/request/findings.hpp"

#include <utility>

namespace depotwise::api::tables {

void Findings::fault(CellPlace place, std::string code, std::string message, std::string pointer) {
  if (faults_.size() == max_faults) {
    faults_.push_back({{}, "too_many_faults", "there are more faults; mend these first"});
    throw_if_faults();
  }
  faults_.push_back({std::move(place), std::move(code), std::move(message), std::move(pointer)});
}

void Findings::warn(CellPlace place, std::string code, std::string message) {
  if (++warning_counts_[code] > max_warnings_of_a_code) return;
  warnings_.push_back({std::move(place), std::move(code), std::move(message)});
}

void Findings::throw_if_faults() const {
  if (!faults_.empty()) throw TableError(faults_);
}

std::vector<Finding> Findings::warnings() const {
  std::vector<Finding> all = warnings_;
  for (const auto& [code, count] : warning_counts_) {
    if (count <= max_warnings_of_a_code) continue;
    const auto more = static_cast<double>(count - max_warnings_of_a_code);
    all.push_back({{}, code, "and " + readable(more) + " more of the kind " + code});
  }
  return all;
}

}  // namespace depotwise::api::tables
