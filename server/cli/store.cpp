#include <iostream>

#include "depotwise/server/cli/commands.hpp"
#include "depotwise/server/store/copy.hpp"
#include "depotwise/server/store/file_lock.hpp"

namespace depotwise::server {
namespace {

int run_copy(const Arguments& arguments) try {
  const std::size_t jobs = copy_store(*arguments.text("FILE"), *arguments.text("URL"));
  std::cout << "Copied " << jobs << (jobs == 1 ? " job.\n" : " jobs.\n");
  return exit_success;
} catch (const std::invalid_argument& error) {
  throw UsageError(error.what());
} catch (const StoreInUse& error) {
  throw StoreError(std::string(error.what()) + "; stop its server first");
}

}  // namespace

Command store_command() {
  const Command copy{
      .name = "copy",
      .summary = "Copy every job of a SQLite store into an empty PostgreSQL store",
      .options = {{.name = "FILE", .help = "The SQLite store. Stop its server first", .required = true},
                  {.name = "URL", .help = "The postgresql:// URL of the new store", .required = true}},
      .run = run_copy};
  return {.name = "store", .summary = "Look after the job store", .subcommands = {copy}};
}

}  // namespace depotwise::server
