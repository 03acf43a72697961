#include <csv.h>

#include <string_view>

#include "depotwise/api/tables/files/number.hpp"
#include "depotwise/api/tables/files/text.hpp"
#include "depotwise/api/tables/report/grid.hpp"

namespace depotwise::api::tables {
namespace {

bool starts_formula(std::string_view text) {
  const std::string_view visible = trimmed(text);
  return text.starts_with('\t') || text.starts_with('\r') ||
         (!visible.empty() && std::string_view("=+-@").find(visible.front()) != std::string_view::npos);
}

/// A spreadsheet set to split at semicolons or tabs begins a cell after each of them, and at each new line.
std::string without_formulas(std::string_view text) {
  std::string safe = starts_formula(text) ? "'" : "";
  for (std::size_t at = 0; at < text.size(); ++at) {
    safe += text[at];
    const bool may_end_cell = text[at] == ';' || text[at] == '\t' || text[at] == '\n' || text[at] == '\r';
    const std::size_t next = may_end_cell ? text.find_first_not_of(" \"", at + 1) : std::string_view::npos;
    if (next != std::string_view::npos && std::string_view("=+-@").find(text[next]) != std::string_view::npos)
      safe += '\'';
  }
  return safe;
}

std::string csv_field(const Grid::Value& value) {
  if (const auto* number = std::get_if<double>(&value)) return plain_text(*number);
  const auto* given = std::get_if<std::string>(&value);
  if (given == nullptr) return "";
  std::string text = without_formulas(*given);
  if (text.find_first_of(",;\"\t\r\n") == std::string::npos && trimmed(text).size() == text.size())
    return text;
  std::string field(csv_write(nullptr, 0, text.data(), text.size()), '\0');
  csv_write(field.data(), field.size(), text.data(), text.size());
  return field;
}

template <class Fields>
void write_line(std::string& csv, const Fields& fields) {
  for (const auto& field : fields) csv += (&field == fields.data() ? "" : ",") + csv_field(field);
  csv += "\r\n";
}

}  // namespace

std::string write_csv(const Grid& grid) {
  std::string csv;
  write_line(csv, grid.header);
  for (const auto& row : grid.rows) write_line(csv, row);
  return is_ascii(csv) ? csv : "\uFEFF" + csv;
}

}  // namespace depotwise::api::tables
