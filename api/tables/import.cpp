#include "depotwise/api/tables/import.hpp"

#include <algorithm>
#include <fstream>
#include <optional>
#include <system_error>

#include "depotwise/api/run.hpp"
#include "depotwise/api/tables/files/encoding.hpp"
#include "depotwise/api/tables/files/text.hpp"
#include "depotwise/api/tables/request/reading.hpp"

namespace depotwise::api {
namespace tables {
namespace {

DecimalMark decimal_mark_named(const std::string& name) {
  if (name == "point") return DecimalMark::point;
  if (name == "comma") return DecimalMark::comma;
  throw TableError({}, "invalid_setting", "the decimal mark must be point or comma, not " + in_quotes(name));
}

/// In any of the encodings that a request may have.
bool is_json_object(std::string_view bytes) {
  using namespace std::string_view_literals;
  const std::size_t first = bytes.find_first_not_of(" \t\r\n\0\xEF\xBB\xBF\xFE\xFF"sv);
  return first != std::string_view::npos && bytes[first] == '{';
}

void read_tables(Reading& reading) {
  read_nodes(reading);
  reading.findings.throw_if_faults();  // With an id in doubt, every mention of it would be a fault too.
  read_lanes(reading);
  read_history(reading);
  read_periods(reading);
  read_settings(reading);
}

/// The decoder knows nothing of tables, so it cannot say where lanes come from.
std::string in_table_terms(const Fault& fault) {
  for (const char* lanes : {"inbound", "outbound"}) {
    if (fault.pointer != std::string("/network/") + lanes) continue;
    return fault.message + " Lanes come either from the rows of a table named " + lanes +
           " or from the setting " + lanes + ".cost_per_km.";
  }
  return fault.message;
}

ImportedRequest checked_request(Reading& reading) {
  reading.findings.throw_if_faults();
  std::string request = reading.draft.text();
  for (const Fault& fault : validate(request, reading.limits).errors) {
    reading.findings.fault(reading.draft.locate(fault.pointer), fault.code,
                           without_controls(in_table_terms(fault)), fault.pointer);
  }
  reading.findings.throw_if_faults();
  return {std::move(request), reading.findings.warnings()};
}

TableError unreadable(const std::filesystem::path& path, const std::error_code& error) {
  return {
      {without_controls(as_utf8(path.string()))}, "unreadable_file", "cannot be read: " + error.message()};
}

NamedFile load_file(const std::filesystem::path& path, Allowance& allowance) {
  std::error_code error;
  const std::uintmax_t size = std::filesystem::file_size(path, error);
  if (error) throw unreadable(path, error);
  allowance.take_bytes(size, without_controls(as_utf8(path.filename().string())));
  NamedFile file{path.filename(), std::string(size, '\0')};
  if (!std::ifstream(path, std::ios::binary).read(file.content.data(), static_cast<std::streamsize>(size))) {
    throw unreadable(path, {errno, std::generic_category()});
  }
  return file;
}

std::vector<std::filesystem::path> files_at(const std::filesystem::path& path) {
  std::error_code error;
  if (std::filesystem::is_regular_file(path, error) &&
      is_one_of(lower_case(path.extension().string()), {".csv", ".tsv"})) {
    throw TableError({without_controls(as_utf8(path.string()))}, "missing_table",
                     "this is only one table of a network; name the folder that holds them all");
  }
  if (!std::filesystem::is_directory(path, error)) return {path};
  std::vector<std::filesystem::path> files;
  for (const auto& entry : std::filesystem::directory_iterator(path, error)) {
    const std::string name = entry.path().filename();
    std::error_code shown_when_loading;
    if (has_table_extension(name) && !name.starts_with('.') && !entry.is_directory(shown_when_loading))
      files.push_back(entry.path());
  }
  if (error) throw unreadable(path, error);
  std::sort(files.begin(), files.end());
  return files;
}

}  // namespace
}  // namespace tables

ImportedRequest import_tables(std::span<const NamedFile> files, const ImportOptions& options) {
  using namespace tables;
  if (files.size() == 1 && is_json_object(files[0].content)) {
    throw TableError({without_controls(as_utf8(files[0].name))}, "unsupported_file",
                     "this is JSON, not tables; a JSON request needs no import and is solved as it is");
  }
  std::optional<Sources> sources;
  sources.emplace(files, options.encoding.empty() ? "" : code_page_named(options.encoding, {}), options);
  const ImportSettings settings = read_import_settings(*sources);
  if (options.encoding.empty() && !settings.code_page.empty())
    sources.emplace(files, settings.code_page, options);

  DecimalEvidence evidence{options.decimal.empty() ? settings.decimal : decimal_mark_named(options.decimal)};
  std::optional<Reading> reading;
  read_tables(reading.emplace(*sources, settings, options.limits, evidence));
  if (evidence.was_needed) {
    evidence.complete = true;
    read_tables(reading.emplace(*sources, settings, options.limits, evidence));
  }
  return checked_request(*reading);
}

ImportedRequest import_tables(const std::filesystem::path& path, const ImportOptions& options) {
  tables::Allowance allowance(options.max_bytes, 0);
  std::vector<NamedFile> files;
  for (const std::filesystem::path& file : tables::files_at(path))
    files.push_back(tables::load_file(file, allowance));
  return import_tables(files, options);
}

bool holds_tables(const std::filesystem::path& path) {
  std::error_code absent;
  return std::filesystem::is_directory(path, absent) ||
         (tables::has_table_extension(path.string()) &&
          tables::lower_case(path.extension().string()) != ".txt");
}

}  // namespace depotwise::api
