// The only source that includes CLI11, which is slow to compile.
#include <CLI/CLI.hpp>
#include <iostream>

#include "depotwise/server/cli/command.hpp"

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
  declare_command(app, program);
  try {
    app.parse(argc, argv);
    return run_parsed(app, program);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? exit_success : exit_bad_input;
  } catch (const UsageError& error) {
    std::cerr << program.name << ": " << error.what() << '\n';
    return exit_bad_input;
  } catch (const std::exception& error) {
    std::cerr << program.name << ": " << error.what() << '\n';
    return exit_failure;
  }
}

}  // namespace depotwise::server
