#include <malloc.h>
#include <sched.h>

#include "depotwise/server/cli/commands.hpp"

namespace {

// Clp's LAPACK may be a threaded OpenBLAS, which starts a spinning thread for each core as it is loaded,
// before main can set its environment. So the process shows the libraries one core while they load.
cpu_set_t all_cores;

__attribute__((no_sanitize("address", "thread"))) void hide_cores(int, char**, char**) {
  const int core = sched_getcpu();
  if (core < 0 || sched_getaffinity(0, sizeof all_cores, &all_cores) != 0) return;
  cpu_set_t one_core{};
  CPU_SET(core, &one_core);
  sched_setaffinity(0, sizeof one_core, &one_core);
}

[[gnu::section(".preinit_array"), gnu::used]] void (*const before_libraries_load)(int, char**,
                                                                                  char**) = hide_cores;

void restore_cores() {
  if (CPU_COUNT(&all_cores) > 0) sched_setaffinity(0, sizeof all_cores, &all_cores);
}

/// Clp frees and takes back its work areas at every solve. By default each round trip goes to the kernel,
/// which can cost more than the solve.
void keep_freed_memory() {
  mallopt(M_TRIM_THRESHOLD, 32 << 20);
  mallopt(M_MMAP_THRESHOLD, 16 << 20);
}

}  // namespace

int main(int argc, char** argv) {
  using namespace depotwise::server;
  restore_cores();
  keep_freed_memory();
  const Command program{
      .name = "depotwise",
      .summary = "Chooses which distribution centers to open when demand and transport costs are uncertain.",
      .subcommands = {
          serve_command(),

          solve_command(),
          validate_command(),
          export_command(),

          import_command(),

          keys_command(),

          store_command(),
          worker_command(),
      }};
  return run_command_line(program, argc, argv);
}
