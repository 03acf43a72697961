#include "depotwise/api/tables/request/columns.hpp"

#include <algorithm>
#include <string>
#include <utility>

#include "depotwise/api/tables/files/text.hpp"

namespace depotwise::api::tables {
namespace {

struct Heading {
  const Cell* cell;
  std::string key;
  std::string key_without_unit;  ///< "Capacity (pallets)" gives "capacity".
};

std::vector<Heading> headings_of(const Row& row) {
  std::vector<Heading> headings;
  for (const Cell& cell : row.cells) {
    const std::string_view text = cell.text;
    if (text.starts_with('#') && &cell != row.cells.data()) continue;
    headings.push_back({&cell, key_of(text), key_of(text.substr(0, text.find_first_of("([")))});
  }
  return headings;
}

/// Those that match best: by name, else by name and a unit, else by the earliest alias.
std::vector<const Heading*> headings_for(const Column& column, const std::vector<Heading>& headings) {
  std::vector<const Heading*> found;
  const auto gather = [&](std::string Heading::*key, std::string_view wanted) {
    if (!found.empty()) return;
    for (const Heading& heading : headings) {
      if (heading.*key == wanted) found.push_back(&heading);
    }
  };
  gather(&Heading::key, key_of(column.name));
  gather(&Heading::key_without_unit, key_of(column.name));
  for (const std::string_view alias : column.aliases) gather(&Heading::key_without_unit, alias);
  return found;
}

std::vector<std::string_view> lacking(const Row& row, std::span<const Column> columns) {
  const std::vector<Heading> headings = headings_of(row);
  std::vector<std::string_view> names;
  for (const Column& column : columns) {
    if (column.required && headings_for(column, headings).empty()) names.push_back(column.name);
  }
  return names;
}

std::size_t columns_named_in(const Row& row, std::span<const Column> columns) {
  const std::vector<Heading> headings = headings_of(row);
  return std::count_if(columns.begin(), columns.end(),
                       [&](const Column& column) { return !headings_for(column, headings).empty(); });
}

/// Leaving out "Capacty" or "Max capacity" would silently make every capacity unlimited.
void report_lookalikes(const Table& table, const Column& absent, const std::vector<Heading>& headings,
                       const std::vector<std::uint32_t>& used, Findings& findings) {
  const std::string key = key_of(absent.name);
  for (const Heading& heading : headings) {
    if (heading.cell->text.starts_with('#') ||
        std::count(used.begin(), used.end(), heading.cell->column) != 0)
      continue;
    const bool numeric = absent.kind != ValueKind::text;
    const bool contains = numeric && key.size() > 4 && heading.key.find(key) != std::string::npos;
    const bool alike = contains || (key.size() > 4 && is_misspelling(heading.key_without_unit, key));
    if (!alike || (numeric && !table.has_numbers_in(heading.cell->column))) continue;
    findings.fault(table.at(table.header(), heading.cell->column).place(), "unknown_column",
                   "is " + in_quotes(heading.cell->text) + " the column " + std::string(absent.name) +
                       "? Rename it if so, or begin its heading with # to leave it out");
  }
}

}  // namespace

const Row* find_header(const Sheet& sheet, std::span<const Column> columns) {
  const Row* header = nullptr;
  for (const Row& row : top_rows(sheet)) {
    // A title such as "Supplier" can pass for a header of one column.
    if (header != nullptr && (header->cells.size() > 1 || columns_named_in(row, columns) < 2)) continue;
    if (lacking(row, columns).empty()) header = &row;
  }
  return header;
}

void report_no_header(const Sheet& sheet, std::span<const Column> columns, std::string_view otherwise,
                      Findings& findings) {
  const std::span<const Row> rows = top_rows(sheet);
  const Row& likeliest = *std::max_element(rows.begin(), rows.end(), [&](const Row& a, const Row& b) {
    return columns_named_in(a, columns) < columns_named_in(b, columns);
  });
  std::string names;
  for (const std::string_view name : lacking(likeliest, columns))
    names += (names.empty() ? "" : ", ") + std::string(name);
  findings.fault(
      sheet.place(likeliest.number), "missing_column",
      "the table needs a header row, and no heading was found for: " + names + std::string(otherwise));
}

std::vector<std::uint32_t> match_columns(const Table& table, std::span<const Column> columns,
                                         Findings& findings) {
  const std::vector<Heading> headings = headings_of(table.header());
  std::vector<std::uint32_t> numbers;
  for (const Column& column : columns) {
    const std::vector<const Heading*> found = headings_for(column, headings);
    numbers.push_back(found.empty() ? 0 : found.front()->cell->column);
    if (found.empty()) continue;
    const Heading& heading = *found.back();
    const CellPlace place = table.at(table.header(), heading.cell->column).place();
    if (found.size() > 1) {
      findings.fault(place, "duplicate_column",
                     "column " + column_letters(numbers.back()) + " is " + std::string(column.name) + " too");
    } else if (heading.key != heading.key_without_unit && column.kind != ValueKind::text) {
      findings.warn(place, "unit_ignored",
                    in_quotes(heading.cell->text) + " was read as " + std::string(column.name) +
                        ", with no change of unit");
    }
  }
  for (std::size_t at = 0; at < columns.size(); ++at) {
    if (numbers[at] == 0) report_lookalikes(table, columns[at], headings, numbers, findings);
  }
  table.use_columns(numbers);
  return numbers;
}

std::optional<NamedTable> NamedTable::read(const Sheet& sheet, std::span<const Column> columns,
                                           Findings& findings) {
  const Row* header = find_header(sheet, columns);
  if (header == nullptr) {
    report_no_header(sheet, columns, "", findings);
    return std::nullopt;
  }
  Table table(sheet, *header, findings);
  std::vector<std::uint32_t> numbers = match_columns(table, columns, findings);
  return NamedTable{std::move(table), std::move(numbers)};
}

}  // namespace depotwise::api::tables
