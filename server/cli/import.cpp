// depotwise import: tables in, a request out.
#include "depotwise/api/tables/import.hpp"

#include <filesystem>
#include <fstream>
#include <iostream>
#include <stdexcept>

#include "depotwise/api/tables/export.hpp"
#include "depotwise/server/cli/commands.hpp"

namespace depotwise::server {
namespace {

int write_template(const std::filesystem::path& path) {
  if (std::filesystem::exists(path))
    throw UsageError(path.string() + " exists; name a new file for the template");
  const std::string workbook = api::template_workbook();
  if (!(std::ofstream(path, std::ios::binary) << workbook << std::flush)) {
    throw std::runtime_error("cannot write " + path.string());
  }
  return exit_success;
}

int run_import(const Arguments& arguments) {
  const std::filesystem::path path = arguments.text("TABLES").value();
  if (arguments.has("--template")) return write_template(path);
  try {
    const api::ImportedRequest imported =
        api::import_tables(path, {.encoding = arguments.text("--encoding").value_or(""),
                                  .decimal = arguments.text("--decimal").value_or("")});
    for (const api::Finding& warning : imported.warnings)
      std::cerr << "warning: " << describe(warning) << '\n';
    if (!(std::cout << imported.request << std::endl)) throw std::runtime_error("cannot write the request");
    return exit_success;
  } catch (const api::TableError& error) {
    for (const api::Finding& fault : error.findings()) std::cerr << "error: " << describe(fault) << '\n';
    return exit_bad_input;
  }
}

}  // namespace

Command import_command() {
  return {.name = "import",
          .summary = "Print the request that CSV files or a workbook describe",
          .options = {{.name = "TABLES",
                       .help = "A folder of CSV files, a zip of them, or an .xlsx workbook",
                       .required = true},
                      {.name = "--encoding",
                       .help = "The code page of files that are not Unicode, such as windows-1251",
                       .value = "NAME"},
                      {.name = "--decimal",
                       .help = "The decimal mark, where 1.234 could be read in two ways",
                       .value = "MARK",
                       .choices = {"point", "comma"}},
                      {.name = "--template", .help = "Create TABLES as a workbook to fill in"}},
          .run = run_import};
}

}  // namespace depotwise::server
