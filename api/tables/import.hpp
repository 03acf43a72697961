// A planner's CSV files or workbook, turned into a request. See docs/tables.md.
//
// Whatever can be read in only one way is read. Whatever can be read in two is a fault that names its cell,
// and whatever is left out is a warning. Any thread may call these functions.
#pragma once

#include <cstddef>
#include <filesystem>
#include <span>
#include <string>
#include <vector>

#include "depotwise/api/limits.hpp"
#include "depotwise/api/tables/finding.hpp"

namespace depotwise::api {

/// A CSV file, an .xlsx workbook or a zip of either. The content tells which; only a CSV file needs its name.
struct NamedFile {
  std::string name;
  std::string content;
};

struct ImportOptions {
  /// Of CSV files that are not Unicode, such as "windows-1251". Empty: the setting `import.encoding`, or
  /// detect.
  std::string encoding;
  /// "point" or "comma". Empty: the setting `import.decimal`, or detect.
  std::string decimal;
  std::size_t max_bytes = std::size_t{256} << 20;  ///< Of all files together, once unpacked.
  std::size_t max_cells = 10'000'000;              ///< Of all tables together; empty cells do not count.
  Limits limits;                                   ///< On the request that comes out.
};

struct ImportedRequest {
  std::string request;  ///< JSON text that the request decoder accepts.
  std::vector<Finding> warnings;
};

/// Throws TableError with every fault, those that the request decoder finds included.
ImportedRequest import_tables(std::span<const NamedFile> files, const ImportOptions& options = {});

/// The same from a folder, a workbook or a zip.
ImportedRequest import_tables(const std::filesystem::path& path, const ImportOptions& options = {});

/// Whether a path is for import_tables, and not a JSON request: a folder, an archive or a spreadsheet file.
bool holds_tables(const std::filesystem::path& path);

}  // namespace depotwise::api
