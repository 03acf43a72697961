// The table readers: any files give either a request that is valid, or faults that can be shown.
//
// An input is a list of files, each a form feed, a name, a new line and the content. Those whose names begin
// with "/" are zipped together, so that changes to a workbook's XML get past the checksums. One that is named
// "matching" is the matching. Any other input is one file.
#include <zip.h>

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <nlohmann/json.hpp>
#include <string_view>

#include "depotwise/api/run.hpp"
#include "depotwise/api/tables/files/text.hpp"
#include "depotwise/api/tables/import.hpp"

namespace {

using namespace depotwise::api;

std::string zipped(const std::vector<NamedFile>& parts) {
  zip_source_t* buffer = zip_source_buffer_create(nullptr, 0, 0, nullptr);
  zip_source_keep(buffer);
  zip_t* archive = zip_open_from_source(buffer, ZIP_TRUNCATE, nullptr);
  for (const NamedFile& part : parts) {
    zip_source_t* content = zip_source_buffer(archive, part.content.data(), part.content.size(), 0);
    const zip_int64_t entry = zip_file_add(archive, part.name.c_str() + 1, content, 0);
    if (entry < 0) {
      zip_source_free(content);
    } else {
      zip_set_file_compression(archive, entry, ZIP_CM_STORE, 0);
    }
  }
  if (zip_close(archive) != 0) zip_discard(archive);
  std::string bytes;
  if (zip_stat_t stat; zip_source_stat(buffer, &stat) == 0 && zip_source_open(buffer) == 0) {
    bytes.resize(stat.size);
    zip_source_read(buffer, bytes.data(), bytes.size());
    zip_source_close(buffer);
  }
  zip_source_free(buffer);
  return bytes;
}

std::vector<NamedFile> files_in(std::string_view input) {
  if (!input.starts_with('\f')) return {{"centers", std::string(input)}};
  std::vector<NamedFile> files;
  std::vector<NamedFile> parts;
  while (!input.empty()) {
    const std::string_view file = input.substr(1, input.find('\f', 1) - 1);
    const std::string_view name = file.substr(0, file.find('\n'));
    (name.starts_with('/') ? parts : files)
        .push_back({std::string(name), std::string(file.substr(file.find('\n') + 1))});
    input.remove_prefix(file.size() + 1);
  }
  if (!parts.empty()) files.push_back({"upload", zipped(parts)});
  return files;
}

void expect_printable(const std::vector<Finding>& findings) {
  for (const Finding& finding : findings) {
    const std::string line = describe(finding);
    if (finding.code.empty() || line != tables::without_controls(tables::as_utf8(line))) std::abort();
  }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  std::vector<NamedFile> files = files_in({reinterpret_cast<const char*>(data), size});
  ImportOptions options{.max_bytes = 1 << 20, .max_cells = 100'000};
  if (const auto matching = std::ranges::find(files, "matching", &NamedFile::name); matching != files.end()) {
    options.matching = *matching;
    files.erase(matching);
  }
  try {
    if (options.matching && !nlohmann::json::accept(review_tables(files, options))) std::abort();
    const ImportedRequest imported = import_tables(files, options);
    if (!validate(imported.request).errors.empty()) std::abort();
    expect_printable(imported.warnings);
  } catch (const TableError& error) {
    if (error.findings().empty()) std::abort();
    expect_printable(error.findings());
  }
  return 0;
}
