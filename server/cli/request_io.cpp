#include "depotwise/server/cli/request_io.hpp"

#include <fmt/core.h>

#include <array>
#include <cstdio>
#include <cstring>
#include <fstream>
#include <iostream>
#include <memory>

#include "depotwise/api/json/problem.hpp"
#include "depotwise/api/tables/files/archive.hpp"
#include "depotwise/core/runtime/machine.hpp"

namespace depotwise::server {
namespace {

[[noreturn]] void refuse_to_read(const std::string& name) {
  throw UsageError(fmt::format("cannot read {}: {}", name, std::strerror(errno)));
}

std::string read_to_end(std::FILE* file, const std::string& name) {
  const std::size_t most = local_limits().memory_bytes / 4;
  std::string bytes;
  std::array<char, 1 << 16> block{};
  while (const std::size_t count = std::fread(block.data(), 1, block.size(), file)) {
    bytes.append(block.data(), count);
    if (bytes.size() > most) throw UsageError(name + " is too large for this machine's memory");
  }
  if (std::ferror(file) != 0) refuse_to_read(name);
  return bytes;
}

std::string read_file(const std::string& path) {
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(std::fopen(path.c_str(), "rb"), std::fclose);
  if (!file) refuse_to_read(path);
  return read_to_end(file.get(), path);
}

int report_problem(const Arguments& arguments, const api::Problem& problem) {
  for (const Fault& fault : problem.errors) {
    std::cerr << "error: " << printable(fault.pointer + (fault.pointer.empty() ? "" : ": ") + fault.message)
              << '\n';
  }
  if (arguments.has("--json")) std::cout << api::to_json(problem) << '\n';
  return exit_bad_input;
}

}  // namespace

std::vector<Option> with_table_options(std::vector<Option> own) {
  own.push_back(
      {"--encoding", "The code page of CSV files that are not Unicode, such as windows-1251", "NAME"});
  own.push_back({"--decimal",
                 "The decimal mark of tables, where 1.234 could be read in two ways",
                 "MARK",
                 {"point", "comma"}});
  own.push_back(
      {"--matching",
       "A saved matching: which sheet and column is what, and the answers to the import's questions",
       "FILE"});
  return own;
}

api::ImportOptions import_options(const Arguments& arguments) {
  api::ImportOptions options{.encoding = arguments.text("--encoding").value_or(""),
                             .decimal = arguments.text("--decimal").value_or("")};
  if (const auto path = arguments.text("--matching")) options.matching = {*path, read_file(*path)};
  return options;
}

std::string request_of(api::ImportedRequest imported) {
  for (const api::Finding& conversion : imported.conversions)
    std::cerr << "converted: " << printable(describe(conversion)) << '\n';
  for (const api::Finding& warning : imported.warnings)
    std::cerr << "warning: " << printable(describe(warning)) << '\n';
  return std::move(imported.request);
}

Option request_option() {
  return {.name = "REQUEST",
          .help = "A JSON file, a workbook, or a folder or zip of CSV files; - is standard input",
          .required = true};
}

std::string read_request(const Arguments& arguments) {
  const std::string path = arguments.text("REQUEST").value_or("-");
  api::ImportOptions options = import_options(arguments);
  options.limits = local_limits();
  if (path != "-" && api::holds_tables(path))
    return request_of(api::import_tables(std::filesystem::path(path), options));

  const std::string name = path == "-" ? "standard input" : path;
  std::string bytes = path == "-" ? read_to_end(stdin, name) : read_file(path);
  if (api::tables::ZipArchive::begins(bytes)) {
    const std::array files{api::NamedFile{name, std::move(bytes)}};
    return request_of(api::import_tables(files, options));
  }
  for (const std::string flag : {"--encoding", "--decimal", "--matching"}) {
    if (arguments.has(flag))
      throw UsageError(fmt::format("{} is for tables, but {} is read as JSON", flag, name));
  }
  return bytes;
}

api::Limits local_limits() {
  return {.memory_bytes = available_memory()};
}

int reporting_faults(const Arguments& arguments, const std::function<int()>& command) {
  try {
    return command();
  } catch (const api::SyntaxError& error) {
    return report_problem(arguments, api::problem_of(error));
  } catch (const InputError& error) {
    return report_problem(arguments, api::problem_of(error));
  }
}

std::string printable(std::string_view text) {
  std::string shown;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const auto byte = [&](std::size_t n) {
      return n < text.size() ? static_cast<unsigned char>(text[n]) : 0U;
    };
    const bool c1_control = byte(at) == 0xC2 && byte(at + 1) >= 0x80 && byte(at + 1) < 0xA0;
    if (c1_control) ++at;
    if (c1_control || byte(at) < 0x20 || byte(at) == 0x7F) {
      shown += fmt::format("\\u{:04x}", byte(at));
    } else {
      shown += text[at];
    }
  }
  return shown;
}

void save_file(const std::filesystem::path& path, std::string_view bytes) {
  std::ofstream file(path, std::ios::binary);
  if (!(file << bytes).flush())
    throw std::runtime_error(fmt::format("cannot write {}: {}", path.string(), std::strerror(errno)));
}

void flush_output() {
  if (!std::cout.flush()) throw std::runtime_error("cannot write to standard output");
}

}  // namespace depotwise::server
