// Preloaded into every rank by ranks.py, through MPI's profiling interface. It holds each message back until
// PROBE_DELAY_SECONDS after its sending, and at the end prints what the rank has sent and how long it worked.
// All ranks must be on one machine, as they share its clock.
#define OMPI_SKIP_MPICXX
#include <mpi.h>

#include <chrono>
#include <cstddef>
#include <cstdio>
#include <cstdlib>
#include <map>
#include <type_traits>

#include "depotwise/server/mpi/open_mpi.hpp"

namespace {

using Ours = depotwise::server::OpenMpi;
static_assert(std::is_same_v<Ours::Comm, MPI_Comm> && std::is_same_v<Ours::Datatype, MPI_Datatype> &&
              std::is_same_v<Ours::Request, MPI_Request>);
static_assert(sizeof(Ours::Status) == sizeof(MPI_Status) &&
              offsetof(Ours::Status, source) == offsetof(MPI_Status, MPI_SOURCE) &&
              offsetof(Ours::Status, tag) == offsetof(MPI_Status, MPI_TAG));
// NOLINTNEXTLINE(misc-redundant-expression): that they are equal is the point.
static_assert(Ours::any_source == MPI_ANY_SOURCE && Ours::any_tag == MPI_ANY_TAG &&
              Ours::thread_serialized == MPI_THREAD_SERIALIZED);

double now() {
  return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

double delay = 0;
MPI_Comm stamps;            // Carries the time at which each message was sent.
std::map<int, double> due;  // By source, when its next message may be seen.
std::size_t messages = 0;
std::size_t bytes = 0;
std::size_t first_bytes = 0;  // Received before the first answer: the rank's share of the problem.
double last_received = 0;
double busy_seconds = 0;  // From receiving an order to sending its answer.

double due_time(int source) {
  if (!due.contains(source)) {
    double sent = 0;
    PMPI_Recv(&sent, 1, MPI_DOUBLE, source, 0, stamps, MPI_STATUS_IGNORE);
    due[source] = sent + delay;
  }
  return due[source];
}

}  // namespace

// NOLINTBEGIN(readability-identifier-naming,readability-inconsistent-declaration-parameter-name)
int MPI_Init_thread(int* argc, char*** argv, int required, int* provided) {
  if (const char* const seconds = std::getenv("PROBE_DELAY_SECONDS")) delay = std::strtod(seconds, nullptr);
  const int code = PMPI_Init_thread(argc, argv, required, provided);
  PMPI_Comm_dup(MPI_COMM_WORLD, &stamps);
  return code;
}

int MPI_Isend(const void* data, int count, MPI_Datatype type, int to, int tag, MPI_Comm comm,
              MPI_Request* request) {
  const double sent = now();
  ++messages;
  bytes += static_cast<std::size_t>(count);
  if (last_received > 0) busy_seconds += sent - last_received;
  last_received = 0;
  PMPI_Send(&sent, 1, MPI_DOUBLE, to, 0, stamps);
  return PMPI_Isend(data, count, type, to, tag, comm, request);
}

int MPI_Iprobe(int source, int tag, MPI_Comm comm, int* found, MPI_Status* status) {
  const int code = PMPI_Iprobe(source, tag, comm, found, status);
  if (*found != 0 && now() < due_time(status->MPI_SOURCE)) *found = 0;
  return code;
}

int MPI_Recv(void* data, int count, MPI_Datatype type, int source, int tag, MPI_Comm comm,
             MPI_Status* status) {
  due_time(source);
  due.erase(source);
  const int code = PMPI_Recv(data, count, type, source, tag, comm, status);
  last_received = now();
  if (messages <= 1) first_bytes += static_cast<std::size_t>(count);
  return code;
}

int MPI_Finalize() {
  int rank = 0;
  PMPI_Comm_rank(MPI_COMM_WORLD, &rank);
  std::fprintf(stderr, "probe %d %zu %zu %zu %f\n", rank, messages, bytes, first_bytes, busy_seconds);
  return PMPI_Finalize();
}
// NOLINTEND(readability-identifier-naming,readability-inconsistent-declaration-parameter-name)
