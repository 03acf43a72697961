// What the import says about a table, and where.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include <nlohmann/json_fwd.hpp>

#include "depotwise/core/model/diagnostics.hpp"

namespace depotwise::api {

/// A place in the tables, as a spreadsheet program shows it. A part that does not apply is empty or 0.
struct CellPlace {
  std::string file;
  std::string sheet;
  std::size_t row = 0;     ///< From 1.
  std::size_t column = 0;  ///< From 1.
};

/// "A" for 1, "AA" for 27.
std::string column_letters(std::size_t column);

/// Such as "centers.csv, row 4, column B". Empty if the place is.
std::string describe(const CellPlace& place);

/// A fault or a warning.
struct Finding {
  CellPlace place;
  std::string code;
  std::string message;  ///< Without the place.
  std::string pointer;  ///< The field of the request, if the request's decoder found the fault.
};

/// The place, then the message.
std::string describe(const Finding& finding);

/// {"pointer", "code", "message"}, and those of "file", "sheet", "row" and "column" (both numbers) that
/// apply.
void to_json(nlohmann::json& json, const Finding& finding);
void to_json(nlohmann::ordered_json& json, const Finding& finding);

/// Tables that cannot be imported. As an InputError, each of its messages begins with the place.
/// A fault with the code "limit_exceeded" means that the input is too large.
class TableError : public InputError {
 public:
  explicit TableError(std::vector<Finding> findings);
  TableError(CellPlace place, std::string code, std::string message);

  [[nodiscard]] const std::vector<Finding>& findings() const { return findings_; }

 private:
  std::vector<Finding> findings_;
};

}  // namespace depotwise::api
