// The only source that includes CLI11, which is slow to compile.
#include <CLI/CLI.hpp>
#include <algorithm>
#include <iostream>

#include "depotwise/server/cli/command.hpp"
#include "depotwise/server/cli/request_io.hpp"
#include "depotwise/server/cli/usage.hpp"

namespace depotwise::server {
namespace {

std::string last_name(const Option& option) {
  return option.name.substr(option.name.rfind(',') + 1);
}

void declare_option(CLI::App& app, const Option& option) {
  if (option.name.starts_with('-') && option.value.empty() && option.choices.empty()) {
    app.add_flag(option.name, option.help);
    return;
  }
  CLI::Option* declared = app.add_option(option.name, option.help);
  declared->type_name(option.value)->required(option.required);
  if (!option.choices.empty()) {
    declared->check(CLI::IsMember(option.choices))->option_text(CLI::detail::join(option.choices, "|"));
  }
  if (option.repeated) {
    declared->take_all();
    if (!option.name.starts_with('-')) declared->expected(1, -1)->allow_extra_args();
  }
}

void declare_command(CLI::App& app, const Command& command) {
  for (const Option& option : command.options) declare_option(app, option);
  for (const Command& subcommand : command.subcommands) {
    CLI::App* declared = app.add_subcommand(subcommand.name, subcommand.summary);
    if (subcommand.summary.empty()) declared->group("");
    declare_command(*declared, subcommand);
  }
  app.require_subcommand(0, 1);
}

int run_parsed(const CLI::App& app, const Command& command) {
  refuse_extras(command, app.remaining());
  for (const Command& subcommand : command.subcommands) {
    if (app.got_subcommand(subcommand.name))
      return run_parsed(*app.get_subcommand(subcommand.name), subcommand);
  }
  if (!command.run) {
    std::cerr << app.help(app.get_parent() != nullptr ? app.get_parent()->get_name() : "");
    return exit_bad_input;
  }
  Arguments arguments;
  for (const Option& option : command.options) {
    const std::string name = last_name(option);
    for (const std::string& value : app.get_option(name)->results()) arguments.add(name, value);
  }
  return command.run(arguments);
}

}  // namespace

int run_command_line(const Command& program, int argc, const char* const* argv) {
  CLI::App app(program.summary, program.name);
  app.set_version_flag("--version", program.name + " " DEPOTWISE_VERSION);
  app.allow_extras();  // For refuse_extras to explain.
  declare_command(app, program);
  const auto report = [&](const std::exception& error, int status) {
    std::cerr << program.name << ": " << printable(error.what()) << '\n';
    return status;
  };
  try {
    std::vector<std::string> words = checked_words(program, {argv + std::min(argc, 1), argv + argc});
    std::ranges::reverse(words);  // CLI11 reads from the back.
    app.parse(words);
    return run_parsed(app, program);
  } catch (const CLI::Success& request) {
    return app.exit(request);
  } catch (const CLI::ParseError& error) {
    return report(error, exit_bad_input);
  } catch (const UsageError& error) {
    return report(error, exit_bad_input);
  } catch (const std::exception& error) {
    return report(error, exit_failure);
  }
}

}  // namespace depotwise::server
