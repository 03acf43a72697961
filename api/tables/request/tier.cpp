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

void Tier::add(const Node& node) {
  by_id_.emplace(node.id, size());
  if (const auto [first, is_new] = by_lower_case_.try_emplace(lower_case(node.id), size()); !is_new)
    first->second.reset();
  nodes_.push_back(node);
}

const Tier::Node* Tier::with_id(std::string_view id) const {
  const auto found = by_id_.find(id);
  return found != by_id_.end() ? &nodes_[found->second] : nullptr;
}

std::optional<std::size_t> Tier::find(std::string_view id) const {
  if (const auto exact = by_id_.find(id); exact != by_id_.end()) return exact->second;
  const auto found = by_lower_case_.find(lower_case(id));
  return found != by_lower_case_.end() ? found->second : std::nullopt;
}

std::string Tier::unknown(std::string_view id) const {
  const std::string key = loosely(id);
  auto meant =
      std::find_if(nodes_.begin(), nodes_.end(), [&](const Node& node) { return loosely(node.id) == key; });
  if (meant == nodes_.end()) {
    meant = std::find_if(nodes_.begin(), nodes_.end(),
                         [&](const Node& node) { return is_misspelling(key, loosely(node.id)); });
  }
  return in_quotes(id) + " is not the id of a " + std::string(noun_) +
         (meant != nodes_.end() ? "; did you mean " + in_quotes(meant->id) + "?" : ".");
}

std::size_t Tier::count_in_row(const Row& row) const {
  return std::count_if(row.cells.begin(), row.cells.end(), [&](const Cell& cell) { return find(cell.text); });
}

std::size_t Tier::count_in_column(const Sheet& sheet, const Row& header, std::uint32_t column) const {
  return std::count_if(sheet.rows.begin(), sheet.rows.end(), [&](const Row& row) {
    const Cell* cell = row.number > header.number ? row.find(column) : nullptr;
    return cell != nullptr && find(cell->text);
  });
}

const Row* Tier::row_of_ids(const Sheet& sheet) const {
  for (const Row& row : top_rows(sheet)) {
    const std::size_t ids = count_in_row(row);
    if (ids == 0 || 2 * ids < std::min(row.cells.size() - 1, size())) continue;
    // More ids straight below make it the first row of a list, whose header was not understood.
    const auto in_a_list = [&](const Cell& cell) {
      const Cell* below = &row != &sheet.rows.back() ? (&row + 1)->find(cell.column) : nullptr;
      return below != nullptr && find(cell.text) && find(below->text) && !holds_number(*below);
    };
    return ids == 1 && std::any_of(row.cells.begin(), row.cells.end(), in_a_list) ? nullptr : &row;
  }
  return nullptr;
}

}  // namespace depotwise::api::tables
