#include "depotwise/api/tables/request/sources.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "depotwise/api/tables/files/csv.hpp"
#include "depotwise/api/tables/files/text.hpp"
#include "depotwise/api/tables/files/workbook.hpp"

namespace depotwise::api::tables {
namespace {

constexpr std::array<std::string_view, 9> table_names = {"suppliers", "centers",  "customers",
                                                         "inbound",   "outbound", "demand_history",
                                                         "periods",   "outages",  "settings"};

std::string_view base_name(std::string_view name) {
  return name.substr(name.find_last_of("/\\") + 1);
}

std::string extension_of(std::string_view name) {
  const std::string_view base = base_name(name);
  return lower_case(base.substr(std::min(base.rfind('.'), base.size())));
}

/// Windows hides extensions, which gives "centers.csv.txt"; Google Sheets saves "Network - centers.csv".
std::string_view stem_of(std::string_view name) {
  std::string_view stem = base_name(name);
  while (has_table_extension(stem)) stem.remove_suffix(extension_of(stem).size());
  const std::size_t dash = stem.rfind(" - ");
  return dash == std::string_view::npos ? stem : stem.substr(dash + 3);
}

/// Empty if the name is that of no table.
std::string_view table_named(std::string_view name) {
  const std::string key = key_of(name);
  if (key == "centres") return "centers";
  const auto* found = std::find_if(table_names.begin(), table_names.end(), [&](std::string_view table) {
    return key_of(table) == key || key_of(table) == key + "s";
  });
  return found != table_names.end() ? *found : "";
}

/// What systems and spreadsheet programs leave beside a file.
bool is_litter(std::string_view name) {
  return base_name(name).starts_with('.') || base_name(name).starts_with("~$") ||
         name.starts_with("__MACOSX/");
}

bool is_other_spreadsheet(std::string_view name) {
  return is_one_of(extension_of(name), {".xls", ".xlsb", ".ods", ".numbers"});
}

}  // namespace

bool has_table_extension(std::string_view name) {
  return is_one_of(extension_of(name), {".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".zip"}) ||
         is_other_spreadsheet(name);
}

Sources::Sources(std::span<const NamedFile> files, std::string code_page, const ImportOptions& limits)
    : code_page_(std::move(code_page)), allowance_(limits.max_bytes, limits.max_cells) {
  for (const NamedFile& file : files) {
    if (is_litter(file.name)) continue;
    const std::string name = without_controls(as_utf8(file.name));
    if (!Archive::begins(file.content)) allowance_.take_bytes(file.content.size(), name);
    add_file(name, file.content, false);
  }
  findings_.throw_if_faults();
  report_strangers();
  findings_.throw_if_faults();
  require_table("centers");
  require_table("customers");
  findings_.throw_if_faults();
}

const Sheet* Sources::find(std::string_view table) const {
  const auto found = tables_.find(table);
  return found != tables_.end() && !found->second.rows.empty() ? &found->second : nullptr;
}

void Sources::add_file(const std::string& name, std::string_view content, bool in_zip) {
  constexpr std::string_view compound_document = "\xD0\xCF\x11\xE0";
  const std::string_view table = table_named(stem_of(name));
  try {
    if (is_other_spreadsheet(name) || content.starts_with(compound_document)) {
      findings_.fault({name}, "unsupported_file",
                      "this kind of workbook cannot be read; save it as .xlsx, with no password");
    } else if (Archive::begins(content)) {
      const Archive archive(name, content, allowance_);
      if (Workbook::is_in(archive)) return add_workbook(archive);
      if (!in_zip) return add_zip(archive);
      findings_.warn({name}, "ignored_table", "a zip inside a zip is not read");
    } else if (is_one_of(extension_of(name), {".xlsx", ".xlsm", ".zip"})) {
      findings_.fault({name}, "damaged_file", "the file is damaged, or is not what its extension says");
    } else if (!table.empty()) {
      add_table(table, read_csv(name, content, code_page_, allowance_));
    } else {
      strangers_.emplace_back(CellPlace{name}, key_of(stem_of(name)));
    }
  } catch (const TableError& error) {
    if (error.findings().size() > 1 || error.findings().front().code == "limit_exceeded") throw;
    const Finding& fault = error.findings().front();
    findings_.fault(fault.place, fault.code, fault.message);
  }
}

void Sources::add_zip(const Archive& archive) {
  for (std::size_t entry = 0; entry < archive.names().size(); ++entry) {
    const std::string& name = archive.names()[entry];
    if (name == "content.xml") {
      findings_.fault({archive.file()}, "unsupported_file",
                      "an OpenDocument file cannot be read; save it as .xlsx");
    } else if (has_table_extension(name) && !is_litter(name)) {
      add_file(without_controls(name), archive.read(entry), true);
    }
  }
}

void Sources::add_workbook(const Archive& archive) {
  const Workbook book(archive, allowance_);
  const std::vector<std::string>& names = book.sheet_names();
  // A workbook such as centers.xlsx is that table, unless a sheet of it is named after one.
  const std::string_view whole = table_named(stem_of(archive.file()));
  const bool by_file_name =
      !whole.empty() && std::all_of(names.begin(), names.end(),
                                    [](const std::string& name) { return table_named(name).empty(); });
  for (std::size_t sheet = 0; sheet < names.size(); ++sheet) {
    const std::string_view table = by_file_name && sheet == 0 ? whole : table_named(names[sheet]);
    if (!table.empty()) {
      add_table(table, book.read(sheet));
    } else {
      strangers_.emplace_back(CellPlace{archive.file(), without_controls(names[sheet])},
                              key_of(names[sheet]));
    }
  }
}

void Sources::add_table(std::string_view table, Sheet sheet) {
  sheet.name = without_controls(sheet.name);
  const CellPlace place = sheet.place();
  if (sheet.rows.empty()) findings_.warn(place, "empty_table", "the table is empty and was left out");
  if (const auto [first, is_new] = tables_.try_emplace(table, std::move(sheet)); !is_new) {
    findings_.fault(place, "duplicate_table",
                    "the table " + std::string(table) + " is also in " + describe(first->second.place()));
  }
}

/// Leaving out "demand history 2025.csv" would silently solve without uncertainty.
void Sources::report_strangers() {
  for (const auto& stranger : strangers_) {
    const std::string& key = stranger.second;
    const auto* meant = std::find_if(table_names.begin(), table_names.end(), [&](std::string_view table) {
      return !tables_.contains(table) &&
             (key.find(key_of(table)) != std::string::npos || is_misspelling(key, key_of(table)));
    });
    if (meant != table_names.end()) {
      findings_.fault(stranger.first, "unknown_table",
                      "is this the table " + std::string(*meant) +
                          "? Give it that name if so, and a different one if not");
    } else if (!is_one_of(key, {"readme", "guide", "notes"})) {
      findings_.warn(stranger.first, "ignored_table", "this is not the name of a table, so it was left out");
    }
  }
}

void Sources::require_table(const std::string& table) {
  if (find(table) != nullptr) return;
  if (const auto empty = tables_.find(table); empty != tables_.end()) {
    findings_.fault(empty->second.place(), "empty_table", "the table is empty");
  } else {
    findings_.fault({}, "missing_table",
                    "there is no table of " + table + ": add " + table + ".csv, or a sheet named " + table);
  }
}

}  // namespace depotwise::api::tables
