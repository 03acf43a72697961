#include <fmt/core.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <csignal>
#include <filesystem>
#include <iostream>
#include <thread>

#include "depotwise/api/report/report.hpp"
#include "depotwise/api/run.hpp"
#include "depotwise/api/tables/export.hpp"
#include "depotwise/server/cli/commands.hpp"
#include "depotwise/server/cli/overrides.hpp"
#include "depotwise/server/cli/request_io.hpp"
#include "depotwise/server/cli/summary.hpp"
#include "depotwise/server/mpi/launch.hpp"
#include "depotwise/server/mpi/world.hpp"

namespace depotwise::server {
namespace {

namespace fs = std::filesystem;

void exit_saying(std::string_view message) {
  [[maybe_unused]] const auto written = write(STDERR_FILENO, message.data(), message.size());
  _exit(exit_failure);
}

/// Clp and CBC abort on their own assertions.
void explain_crashes() {
  for (const int signal : {SIGABRT, SIGSEGV, SIGBUS, SIGFPE, SIGILL}) {
    std::signal(signal, [](int) {
      exit_saying("\ndepotwise: the solver crashed. Please report this, with the request.\n");
    });
  }
}

/// The first SIGINT or SIGTERM requests a stop, and a second ends the program. Call before any thread starts.
std::stop_token stop_on_interrupt() {
  sigset_t signals;
  sigemptyset(&signals);
  sigaddset(&signals, SIGINT);
  sigaddset(&signals, SIGTERM);
  pthread_sigmask(SIG_BLOCK, &signals, nullptr);
  const std::stop_source source;
  std::thread([signals, source = source]() mutable {
    int received = 0;
    sigwait(&signals, &received);
    source.request_stop();
    sigwait(&signals, &received);
    exit_saying("\ndepotwise: interrupted.\n");
  }).detach();
  return source.get_token();
}

/// One line of a terminal's standard error, rewritten in place and wiped at the end.
class StatusLine {
 public:
  StatusLine() = default;
  StatusLine(const StatusLine&) = delete;
  StatusLine& operator=(const StatusLine&) = delete;
  ~StatusLine() {
    if (shown_) show("");
  }

  void show(const std::string& text) {
    winsize window{};
    const bool sized = ioctl(STDERR_FILENO, TIOCGWINSZ, &window) == 0 && window.ws_col > 0;
    std::cerr << "\r" + text.substr(0, sized ? window.ws_col - 1 : 79) + "\033[K";
    shown_ = true;
  }

 private:
  bool shown_ = false;
};

/// Before the solve, so that a slip in a path does not waste it.
void check_destinations(const Arguments& arguments) {
  if (const auto output = arguments.text("--output")) {
    const fs::path path = fs::absolute(*output);
    if (path.extension() != ".json" && path.extension() != ".xlsx" && path.extension() != ".html") {
      throw UsageError("--output takes a .json, .xlsx or .html file; for CSV files, use --csv FOLDER");
    }
    if (!fs::is_directory(path.parent_path())) throw UsageError("there is no folder for " + *output);
  }
  for (const std::string name : {"--output", "--csv"}) {
    std::error_code missing;
    if (arguments.has(name) && fs::equivalent(*arguments.text(name), *arguments.text("REQUEST"), missing)) {
      throw UsageError(name + " would overwrite the request");
    }
  }
  if (const auto folder = arguments.text("--csv")) fs::create_directories(*folder);
}

std::string file_of(const fs::path& name, const std::string& request, const std::string& result) {
  if (name.extension() == ".html") return api::result_report(request, result, local_limits());
  return name.extension() == ".xlsx" ? api::result_workbook(result) : result + '\n';
}

void save_result(const Arguments& arguments, const std::string& request, const std::string& result) {
  if (const auto output = arguments.text("--output")) save_file(*output, file_of(*output, request, result));
  if (const auto folder = arguments.text("--csv")) {
    for (const api::CsvTable& table : api::result_csvs(result))
      save_file(fs::path(*folder) / (table.name + ".csv"), table.text);
  }
}

api::Outcome run_watched(const std::string& request, const Arguments& arguments) {
  explain_crashes();
  api::RunOptions options{
      .limits = local_limits(), .overrides = request_overrides(arguments), .stop = stop_on_interrupt()};
  StatusLine status;
  if (isatty(STDERR_FILENO) != 0 && !arguments.has("--quiet")) {
    options.on_progress = [&](const std::string& json) { status.show(progress_line(json)); };
  }
  return api::run(request, options);
}

int solve_request(const Arguments& arguments) {
  check_destinations(arguments);
  const std::string request = read_request(arguments);
  const api::Outcome outcome = run_watched(request, arguments);
  std::cout << (arguments.has("--json") ? outcome.json + '\n' : result_summary(outcome.json));
  save_result(arguments, request, outcome.json);
  flush_output();
  return outcome.has_plan() ? exit_success : exit_no_plan;
}

}  // namespace

Command solve_command() {
  return {
      .name = "solve",
      .summary = "Solve a request and print the plan; Ctrl-C stops with the best so far",
      .options = with_table_options({
          request_option(),
          {"--json", "Print the whole result as JSON, not a summary"},
          {"-o,--output", "Also save the result, as .json, .xlsx or an .html report", "FILE"},
          {"--csv", "Also save the result's tables as CSV files", "FOLDER"},
          caution_option(),
          {"--method", "Search and prove, only search, or insist on a proof", "", {"auto", "dshga", "exact"}},
          {"--recourse",
           "Find flows in the search by the network simplex, or by Clp",
           "",
           {"network", "clp"}},
          {"--seed", "The search's random seed", "N"},
          {"--seeds", "Search from this many seeds and keep the best", "N"},
          {"--threads", "Threads to use; by default, one for each core", "N"},
          {"--time-limit", "Stop with the best plan after this long", "SECONDS"},
          {"-q,--quiet", "Show no progress"},
      }),
      .run = [](const Arguments& arguments) {
        const std::string request = arguments.text("REQUEST").value_or("-");
        if (request == "-" && launcher_may_garble_input())
          throw UsageError("Open MPI 5 can garble standard input, so give the request as a file");
        const MpiWorld world(request);
        return reporting_faults(arguments, [&] { return solve_request(arguments); });
      }};
}

}  // namespace depotwise::server
