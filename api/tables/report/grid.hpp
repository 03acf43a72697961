// A table to be written, as CSV or as a worksheet.
#pragma once

#include <span>
#include <string>
#include <variant>
#include <vector>

namespace depotwise::api::tables {

struct Grid {
  using Value = std::variant<std::monostate, double, std::string>;

  std::string name;
  std::vector<std::string> header;
  std::vector<std::vector<Value>> rows;
};

/// UTF-8 as in RFC 4180. It begins with a byte-order mark if it is not all ASCII, as Excel needs one then.
std::string write_csv(const Grid& grid);

/// A grid too long for one sheet goes on in "NAME 2". Uses temporary files; throws std::runtime_error if they
/// fail.
std::string write_workbook(std::span<const Grid> grids);

}  // namespace depotwise::api::tables
