// The little of Open MPI that we call. It is loaded only under a launcher, and declared here so that the
// build needs no MPI either. These types are fixed for as long as the library is called libmpi.so.40, as it
// is in Open MPI 3 to 5; tests/bench/mpi_probe.cpp holds them against mpi.h.
#pragma once

#include <cstddef>

struct ompi_communicator_t;
struct ompi_datatype_t;
struct ompi_request_t;

namespace depotwise::server {

/// Each member is the function or constant of the standard that has the same name after "MPI_".
struct OpenMpi {
  using Comm = ompi_communicator_t*;
  using Datatype = ompi_datatype_t*;
  using Request = ompi_request_t*;
  struct Status {
    int source;
    int tag;
    int error;
    int cancelled;
    std::size_t count;
  };

  static constexpr int any_source = -1;
  static constexpr int any_tag = -1;
  static constexpr int thread_serialized = 2;

  /// Throws std::runtime_error if the library is missing.
  OpenMpi();

  Comm comm_world;
  Datatype byte;
  int (*init_thread)(int*, char***, int, int*);
  int (*finalize)();
  int (*abort)(Comm, int);
  int (*comm_rank)(Comm, int*);
  int (*comm_size)(Comm, int*);
  int (*isend)(const void*, int, Datatype, int, int, Comm, Request*);
  int (*testall)(int, Request*, int*, Status*);
  int (*iprobe)(int, int, Comm, int*, Status*);
  int (*recv)(void*, int, Datatype, int, int, Comm, Status*);
  int (*get_count)(const Status*, Datatype, int*);
};

}  // namespace depotwise::server
