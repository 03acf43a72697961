// Reads the worksheets of an .xlsx file. A formula gives the value that was saved with it.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "depotwise/api/tables/files/archive.hpp"
#include "depotwise/api/tables/files/cell_format.hpp"

namespace depotwise::api::tables {

class Workbook {
 public:
  static bool is_in(const Archive& archive) { return archive.find("[Content_Types].xml").has_value(); }

  /// Both arguments must outlive the workbook. Throws TableError, as does `read`.
  Workbook(const Archive& archive, Allowance& allowance);

  [[nodiscard]] const std::vector<std::string>& sheet_names() const { return sheet_names_; }
  [[nodiscard]] Sheet read(std::size_t sheet) const;

 private:
  class SheetReader;

  void read_shared_strings(const std::string& part);

  const Archive* archive_;
  Allowance* allowance_;
  std::vector<std::string> sheet_names_;
  std::vector<std::string> sheet_parts_;
  std::vector<std::string> strings_;
  std::vector<CellFormat> formats_;
  bool dates_from_1904_ = false;
  bool never_calculated_ = false;  ///< A script wrote the file, with 0 for the value of each formula.
};

}  // namespace depotwise::api::tables
