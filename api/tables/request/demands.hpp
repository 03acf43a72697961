// A demand history, whatever its layout, and its checks: repeats, gaps and outliers.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "depotwise/api/tables/request/reading.hpp"

namespace depotwise::api::tables {

class Demands {
 public:
  Demands(Reading& reading, const Sheet& sheet) : reading_(reading), sheet_(sheet) {}

  /// The position of the period that a cell names; a new one if no cell has named it yet, or the cell is
  /// empty.
  std::size_t period(const Spot& name);

  /// An empty cell is a gap.
  void record(std::size_t period, std::size_t customer, const Spot& spot);

  /// Makes a scenario of each period.
  void finish();

 private:
  struct Entry {
    enum class State : std::uint8_t { gap, given, faulty };

    double demand = 0;
    std::uint32_t row = 0;
    std::uint32_t column = 0;
    State state = State::gap;
  };

  struct Period {
    Spot name;
    std::vector<Entry> entries;
  };

  [[nodiscard]] std::string describe(const Period& period, std::size_t customer) const;
  void report_gaps(std::size_t customer);
  void report_outliers(std::size_t customer);
  void add_scenario(const Period& period);

  Reading& reading_;
  const Sheet& sheet_;
  std::vector<Period> periods_;
  std::unordered_map<std::string_view, std::size_t> positions_;
};

}  // namespace depotwise::api::tables
