#include <iostream>

#include "depotwise/server/cli/commands.hpp"
#include "depotwise/server/cli/request_io.hpp"
#include "depotwise/server/config/api_keys.hpp"
#include "depotwise/server/config/text.hpp"

namespace depotwise::server {
namespace {

constexpr std::size_t shortest_key = 24;

std::string entry_for(const Arguments& arguments, std::string_view key) {
  try {
    return api_key_entry(arguments.text("NAME").value(), key);
  } catch (const std::invalid_argument& error) {
    throw UsageError(error.what());
  }
}

int print_new_key(const Arguments& arguments) {
  const std::string key = generate_api_key();
  const std::string entry = entry_for(arguments, key);
  std::cout << "key:   " << key << "\nentry: " << entry << '\n';
  flush_output();
  std::cerr << "\nGive the key to the client: it is kept nowhere else. Add the entry to access.keys.\n";
  return exit_success;
}

int print_key_entry(const Arguments& arguments) {
  std::string line;
  std::getline(std::cin, line);
  if (trimmed(line).size() < shortest_key) {
    throw UsageError("standard input must hold a random key of at least " + std::to_string(shortest_key) +
                     " characters");
  }
  std::cout << entry_for(arguments, trimmed(line)) << '\n';
  flush_output();
  return exit_success;
}

}  // namespace

Command keys_command() {
  const Option name{
      .name = "NAME", .help = "Who holds the key; keys of one name share their jobs", .required = true};
  return {.name = "keys",
          .summary = "Make API keys",
          .subcommands = {{"new", "Print a new key, and its entry for access.keys", {name}, print_new_key},
                          {"hash", "Print the entry of the key on standard input", {name}, print_key_entry}}};
}

}  // namespace depotwise::server
