// Results as tables. Arguments are JSON text, as the service stores it. Any thread may call these functions.
//
// Users' text stays text: a workbook holds it in string cells, and in CSV an apostrophe goes before any that
// a spreadsheet would run as a formula.
#pragma once

#include <array>
#include <string>
#include <string_view>

namespace depotwise::api {

inline constexpr std::string_view workbook_media_type =
    "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet";
inline constexpr std::string_view csv_media_type = "text/csv; charset=utf-8";

inline constexpr std::array<std::string_view, 4> result_tables = {"summary", "centers", "flows", "scenarios"};

/// The bytes of an .xlsx file with a sheet for each of `result_tables`.
std::string result_workbook(std::string_view result);

/// One of `result_tables`. Throws InputError for any other name.
std::string result_csv(std::string_view result, std::string_view table);

/// The table `flows`, from an object that has "x", "y" and "unmet", or has them under "flows".
std::string flows_csv(std::string_view flows);

/// The bytes of an .xlsx file to fill in: every table and column, explained, around a small network that
/// solves.
std::string template_workbook();

}  // namespace depotwise::api
