// Which file or sheet is which table.
#pragma once

#include <map>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "depotwise/api/tables/files/archive.hpp"
#include "depotwise/api/tables/import.hpp"
#include "depotwise/api/tables/request/findings.hpp"

namespace depotwise::api::tables {

class Sources {
 public:
  /// Reads the cells of every table. Throws TableError if a file cannot be read or a table is missing or
  /// repeated.
  Sources(std::span<const NamedFile> files, std::string code_page, const ImportOptions& limits);

  /// Nothing if there is no such table, or it has no cells.
  [[nodiscard]] const Sheet* find(std::string_view table) const;

  /// The warnings so far, and what is left of the limits.
  [[nodiscard]] const Findings& findings() const { return findings_; }
  [[nodiscard]] const Allowance& allowance() const { return allowance_; }

 private:
  void add_file(const std::string& name, std::string_view content, bool in_zip);
  void add_zip(const Archive& archive);
  void add_workbook(const Archive& archive);
  void add_table(std::string_view table, Sheet sheet);
  void report_strangers();
  void require_table(const std::string& table);

  std::string code_page_;
  Allowance allowance_;
  Findings findings_;
  std::map<std::string_view, Sheet> tables_;
  std::vector<std::pair<CellPlace, std::string>>
      strangers_;  ///< Files and sheets of no known name, with their keys.
};

/// Whether a file's extension is that of a table, a workbook or a zip.
bool has_table_extension(std::string_view name);

}  // namespace depotwise::api::tables
