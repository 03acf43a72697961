#include "depotwise/server/mpi/open_mpi.hpp"

#include <dlfcn.h>

#include <cstdlib>
#include <filesystem>
#include <stdexcept>
#include <string>

namespace depotwise::server {
namespace {

/// Looks in the whole process, as a linker would, so that a preloaded MPI profiler sees our calls.
template <class Pointer>
void bind_symbol(Pointer& pointer, const char* name) {
  pointer = reinterpret_cast<Pointer>(dlsym(RTLD_DEFAULT, name));
  if (pointer == nullptr) throw std::runtime_error(std::string("Open MPI has no ") + name);
}

/// The libraries for Omni-Path and its forerunner each take a tenth of a second to load, whether or not the
/// machine has such a card. Debian's own settings leave out only libfabric, and a user's choice stands.
void leave_out_absent_fabrics() {
  std::error_code no_folder;
  const std::filesystem::directory_iterator cards("/sys/class/infiniband", no_folder);
  if (cards == end(cards)) ::setenv("OMPI_MCA_mtl", "^psm,psm2,ofi", /*overwrite=*/0);
}

}  // namespace

OpenMpi::OpenMpi() {
  leave_out_absent_fabrics();
  if (dlopen("libmpi.so.40", RTLD_LAZY | RTLD_GLOBAL) == nullptr)
    throw std::runtime_error(std::string("several ranks need Open MPI (Debian's openmpi-bin): ") + dlerror());
  bind_symbol(comm_world, "ompi_mpi_comm_world");
  bind_symbol(byte, "ompi_mpi_byte");
  bind_symbol(init_thread, "MPI_Init_thread");
  bind_symbol(finalize, "MPI_Finalize");
  bind_symbol(abort, "MPI_Abort");
  bind_symbol(comm_rank, "MPI_Comm_rank");
  bind_symbol(comm_size, "MPI_Comm_size");
  bind_symbol(isend, "MPI_Isend");
  bind_symbol(testall, "MPI_Testall");
  bind_symbol(iprobe, "MPI_Iprobe");
  bind_symbol(recv, "MPI_Recv");
  bind_symbol(get_count, "MPI_Get_count");
}

}  // namespace depotwise::server
