#include "depotwise/api/tables/files/sheet.hpp"

#include <algorithm>

#include "depotwise/api/meter.hpp"

namespace depotwise::api::tables {

const Cell* Row::find(std::uint32_t column) const {
  const auto found =
      std::lower_bound(cells.begin(), cells.end(), column,
                       [](const Cell& cell, std::uint32_t wanted) { return cell.column < wanted; });
  return found != cells.end() && found->column == column ? &*found : nullptr;
}

std::span<const Row> top_rows(const Sheet& sheet) {
  constexpr std::size_t most_titles = 50;
  return std::span(sheet.rows).first(std::min(sheet.rows.size(), most_titles));
}

bool Allowance::Account::take(std::uint64_t count) {
  if (count > limit - used) return false;
  used += count;
  return true;
}

void Allowance::take_bytes(std::uint64_t count, const std::string& file) {
  if (bytes_.take(count)) return charge(3 * count);  // Unpacked, decoded, and in cells.
  throw TableError({file}, "limit_exceeded",
                   "the tables exceed the limit of " + readable(static_cast<double>(bytes_.limit)) +
                       " bytes, once unpacked");
}

void Allowance::take_cells(std::uint64_t count, const std::string& file) {
  constexpr std::size_t bytes_of_cell = 128;  // In its sheet, and then in the request.
  if (cells_.take(count)) return charge(bytes_of_cell * count);
  throw TableError(
      {file}, "limit_exceeded",
      "the tables exceed the limit of " + readable(static_cast<double>(cells_.limit)) + " cells");
}

}  // namespace depotwise::api::tables
