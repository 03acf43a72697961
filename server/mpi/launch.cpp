#include "depotwise/server/mpi/launch.hpp"

#include <sched.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <cstring>
#include <vector>

namespace depotwise::server {
namespace {

bool is_in_environment(const char* name) {
  return std::getenv(name) != nullptr;
}

std::size_t count_in_environment(const char* name) {
  const char* const text = std::getenv(name);
  return text == nullptr ? 0 : std::strtoul(text, nullptr, 10);
}

bool is_bound_by_default() {
  constexpr std::array choices = {"OMPI_MCA_hwloc_base_binding_policy", "OMPI_MCA_hwloc_base_cpu_list",
                                  "OMPI_MCA_hwloc_base_cpu_set",        "OMPI_MCA_rmaps_base_cpus_per_rank",
                                  "OMPI_MCA_rmaps_rank_file_path",      "OMPI_MCA_orte_rankfile"};
  const char* const mapping = std::getenv("OMPI_MCA_rmaps_base_mapping_policy");
  return is_in_environment("OMPI_MCA_orte_bound_at_launch") &&
         std::ranges::none_of(choices, is_in_environment) &&
         (mapping == nullptr || strcasestr(mapping, "pe=") == nullptr);
}

}  // namespace

bool is_one_of_several_ranks() {
  if (is_in_environment("OMPI_COMM_WORLD_SIZE")) return count_in_environment("OMPI_COMM_WORLD_SIZE") > 1;
  return is_in_environment("PMIX_RANK") && count_in_environment("SLURM_STEP_NUM_TASKS") > 1;
}

bool launcher_may_garble_input() {
  return count_in_environment("OMPI_VERSION") == 5;
}

void take_share_of_cores() {
  cpu_set_t allowed;
  const std::size_t neighbours = count_in_environment("OMPI_COMM_WORLD_LOCAL_SIZE");
  if (neighbours == 0 || !is_bound_by_default() ||
      sched_getaffinity(getppid(), sizeof allowed, &allowed) != 0)
    return;
  std::vector<int> cores;
  for (int core = 0; core < CPU_SETSIZE; ++core) {
    if (CPU_ISSET(core, &allowed)) cores.push_back(core);
  }
  const std::size_t rank = count_in_environment("OMPI_COMM_WORLD_LOCAL_RANK");
  cpu_set_t own{};
  for (std::size_t n = rank * cores.size() / neighbours; n < (rank + 1) * cores.size() / neighbours; ++n)
    CPU_SET(cores.at(n), &own);
  if (CPU_COUNT(&own) > 0) sched_setaffinity(0, sizeof own, &own);
}

}  // namespace depotwise::server
