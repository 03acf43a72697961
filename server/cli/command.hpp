// A subcommand of the program, described as data. The parser that reads these descriptions is in parse.cpp.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace depotwise::server {

inline constexpr int exit_success = 0;
inline constexpr int exit_failure = 1;
inline constexpr int exit_bad_input = 2;
inline constexpr int exit_no_plan = 3;

/// A fault in the command line or the settings. The program prints it and ends with `exit_bad_input`;
/// any other exception is printed and ends it with `exit_failure`.
class UsageError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

struct Option {
  std::string name;  ///< "--json", "-o,--output", or "REQUEST" for a positional argument.
  std::string help;
  std::string
      value;  ///< What the help calls the value, such as "FILE". A named option without one is a flag.
  std::vector<std::string> choices;
  bool required = false;
  bool repeated = false;
};

/// What the user gave, by each option's last name: "--output" for "-o,--output".
class Arguments {
 public:
  void add(const std::string& name, std::string value);

  bool has(std::string_view name) const;
  std::vector<std::string> all(std::string_view name) const;
  std::optional<std::string> text(std::string_view name) const;
  /// These two throw UsageError when the value is not what they read.
  std::optional<std::int64_t> integer(std::string_view name) const;
  std::optional<double> number(std::string_view name) const;

 private:
  std::map<std::string, std::vector<std::string>, std::less<>> values_;
};

struct Command {
  std::string name;
  std::string summary;  ///< Empty hides the command from the help.
  std::vector<Option> options;
  std::function<int(const Arguments&)> run;  ///< Returns the exit status. Unset in a group of subcommands.
  std::vector<Command> subcommands;
};

/// Parses the command line against `program`, runs the subcommand it names and returns the exit status.
int run_command_line(const Command& program, int argc, const char* const* argv);

}  // namespace depotwise::server
