#include <iostream>

#include "depotwise/server/cli/commands.hpp"
#include "depotwise/server/store/copy.hpp"

namespace depotwise::server {

Command store_command() {
  const Command copy{
      .name = "copy",
      .summary = "Copy every job of a SQLite store into an empty PostgreSQL store",
      .options = {{.name = "FILE", .help = "The SQLite store. Stop its server first", .required = true},
                  {.name = "URL", .help = "The postgresql:// URL of the new store", .required = true}},
      .run = [](const Arguments& arguments) {
        const std::size_t jobs = copy_store(*arguments.text("FILE"), *arguments.text("URL"));
        std::cout << "Copied " << jobs << (jobs == 1 ? " job.\n" : " jobs.\n");
        return exit_success;
      }};
  return {.name = "store", .summary = "Look after the job store", .subcommands = {copy}};
}

}  // namespace depotwise::server
