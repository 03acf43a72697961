#include "depotwise/server/cli/usage.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "depotwise/api/json/nearest.hpp"
#include "depotwise/server/config/text.hpp"

namespace depotwise::server {
namespace {

[[noreturn]] void refuse_name(std::string_view kind, std::string_view name,
                              const std::vector<std::string_view>& known) {
  const auto nearest = api::nearest_name(name, known);
  throw UsageError(fmt::format(
      "there is no {} \"{}\"; {}", kind, name,
      nearest ? fmt::format("did you mean {}?", *nearest) : fmt::format("choose from {}", joined(known))));
}

std::vector<std::string_view> shown_commands(const Command& group) {
  std::vector<std::string_view> names;
  for (const Command& command : group.subcommands) {
    if (!command.summary.empty()) names.emplace_back(command.name);
  }
  return names;
}

std::vector<std::string_view> named_options(const Command& command) {
  std::vector<std::string_view> names;
  for (const Option& option : command.options) {
    if (option.name.starts_with('-')) names.push_back(split(option.name, ',').back());
  }
  names.emplace_back("--help");
  return names;
}

}  // namespace

std::vector<std::string> checked_words(const Command& program, std::vector<std::string> words) {
  const Command* command = &program;
  for (std::size_t at = 0; !command->run && at < words.size() && !words[at].starts_with('-');) {
    if (words[at] == "help") {
      words.erase(words.begin() + at);
      words.emplace_back("--help");
      continue;
    }
    const auto named = std::ranges::find(command->subcommands, words[at], &Command::name);
    if (named == command->subcommands.end()) refuse_name("command", words[at], shown_commands(*command));
    command = &*named;
    ++at;
  }
  return words;
}

void refuse_extras(const Command& command, std::vector<std::string> extras) {
  std::erase(extras, "--");
  if (extras.empty()) return;
  // An unknown option comes first, as its value makes one argument too many.
  for (const std::string& word : extras) {
    if (word.size() < 2 || !word.starts_with('-')) continue;
    if (!command.run) throw UsageError(fmt::format("name a command before \"{}\"", cut(word, '=').first));
    refuse_name("option", cut(word, '=').first, named_options(command));
  }
  std::string message = fmt::format("\"{}\" is one argument too many for {}", extras.front(), command.name);
  if (const std::filesystem::path path = extras.front(); lowered(path.extension().string()) == ".csv") {
    message += "; for CSV files, name their folder: ";
    message += path.has_parent_path() ? path.parent_path().string() : ".";
  }
  throw UsageError(message);
}

}  // namespace depotwise::server
