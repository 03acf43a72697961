#include "depotwise/api/tables/request/tier.hpp"

#include <algorithm>

#include "depotwise/api/tables/files/text.hpp"

namespace depotwise::api::tables {
namespace {

/// Without what typing and spreadsheets most often change: case, spacing and leading zeros.
std::string loosely(std::string_view id) {
  std::string key = key_of(id);
  return key.erase(0, key.find_first_not_of('0'));
}

}  // namespace

std::optional<std::size_t> Tier::find(std::string_view id) const {
  const auto found = positions.find(id);
  return found == positions.end() ? std::nullopt : std::optional(found->second);
}

std::string Tier::unknown(std::string_view id) const {
  const std::string key = loosely(id);
  auto meant =
      std::find_if(nodes.begin(), nodes.end(), [&](const Node& node) { return loosely(node.id) == key; });
  if (meant == nodes.end()) {
    meant = std::find_if(nodes.begin(), nodes.end(),
                         [&](const Node& node) { return is_misspelling(key, loosely(node.id)); });
  }
  return in_quotes(id) + " is not the id of a " + std::string(noun) +
         (meant != nodes.end() ? "; did you mean " + in_quotes(meant->id) + "?" : ".");
}

std::size_t Tier::count_in_row(const Row& row) const {
  return std::count_if(row.cells.begin(), row.cells.end(),
                       [&](const Cell& cell) { return positions.contains(cell.text); });
}

std::size_t Tier::count_in_column(const Sheet& sheet, const Row& header, std::uint32_t column) const {
  return std::count_if(sheet.rows.begin(), sheet.rows.end(), [&](const Row& row) {
    const Cell* cell = row.number > header.number ? row.find(column) : nullptr;
    return cell != nullptr && positions.contains(cell->text);
  });
}

const Row* Tier::row_of_ids(const Sheet& sheet) const {
  for (const Row& row : top_rows(sheet)) {
    const std::size_t ids = count_in_row(row);
    if (ids > 0 && 2 * ids >= std::min(row.cells.size() - 1, size())) return &row;
  }
  return nullptr;
}

}  // namespace depotwise::api::tables
