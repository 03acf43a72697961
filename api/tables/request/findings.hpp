// The faults and warnings of one import, kept to a number that a person can read.
#pragma once

#include <cstddef>
#include <map>
#include <string>
#include <vector>

#include "depotwise/api/tables/finding.hpp"

namespace depotwise::api::tables {

class Findings {
 public:
  static constexpr std::size_t max_faults = 100;
  static constexpr std::size_t max_warnings_of_a_code = 10;

  /// Throws TableError once there are too many.
  void fault(CellPlace place, std::string code, std::string message, std::string pointer = {});
  void warn(CellPlace place, std::string code, std::string message);

  [[nodiscard]] std::size_t fault_count() const { return faults_.size(); }
  void throw_if_faults() const;

  /// With a count of those that were left out.
  [[nodiscard]] std::vector<Finding> warnings() const;

 private:
  std::vector<Finding> faults_;
  std::vector<Finding> warnings_;
  std::map<std::string, std::size_t> warning_counts_;
};

}  // namespace depotwise::api::tables
