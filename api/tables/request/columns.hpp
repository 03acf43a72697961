// Tables whose columns are known by name.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "depotwise/api/tables/request/table.hpp"
#include "depotwise/api/tables/request/values.hpp"

namespace depotwise::api::tables {

struct Column {
  std::string_view name;
  ValueKind kind = ValueKind::text;
  bool required = false;
  std::vector<std::string_view> aliases;  ///< Keys that stand in for the name when no heading has it.
};

/// The first of the sheet's top rows that names every required column, if there is one.
const Row* find_header(const Sheet& sheet, std::span<const Column> columns);

/// Says what the likeliest header lacks. `otherwise` tells of any other layout that the table may have.
void report_no_header(const Sheet& sheet, std::span<const Column> columns, std::string_view otherwise,
                      Findings& findings);

/// The number of each column in the table, or 0 where it has none. Reports repeated and misspelt headings.
std::vector<std::uint32_t> match_columns(const Table& table, std::span<const Column> columns,
                                         Findings& findings);

/// A table with its columns matched.
struct NamedTable {
  Table table;
  std::vector<std::uint32_t> numbers;

  /// Nothing, and a fault, if the sheet has no such header.
  static std::optional<NamedTable> read(const Sheet& sheet, std::span<const Column> columns,
                                        Findings& findings);

  [[nodiscard]] Spot at(const Row& row, std::size_t column) const { return table.at(row, numbers[column]); }
  [[nodiscard]] Spot whole(const Row& row) const { return table.at(row, 0); }
};

}  // namespace depotwise::api::tables
