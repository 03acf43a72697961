#include "depotwise/server/mpi/mpi_transport.hpp"

#include <netinet/in.h>
#include <netinet/tcp.h>
#include <sys/socket.h>

#include <cstdlib>
#include <filesystem>
#include <stdexcept>
#include <vector>

namespace depotwise::server {
namespace {

/// MPI counts in ints, so a parcel goes in pieces. The tag of each is the number that follow it.
constexpr std::size_t longest_mpi_message = 4 << 20;

/// PMIx leaves Nagle's algorithm on in its connection to the launcher, and so MPI_Finalize would wait 40 ms
/// for an acknowledgement. It does not say which descriptor that is, but a rank has no sockets of its own.
void send_without_delay_on_every_socket() {
  constexpr int on = 1;
  std::error_code no_proc;
  for (const auto& descriptor : std::filesystem::directory_iterator("/proc/self/fd", no_proc))
    ::setsockopt(std::stoi(descriptor.path().filename()), IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
}

}  // namespace

MpiTransport::MpiTransport() {
  int provided = 0;
  mpi_.init_thread(nullptr, nullptr, OpenMpi::thread_serialized, &provided);
  if (provided < OpenMpi::thread_serialized) throw std::runtime_error("this MPI cannot be used by threads");
  mpi_.comm_rank(mpi_.comm_world, &rank_);
  mpi_.comm_size(mpi_.comm_world, &ranks_);
  send_without_delay_on_every_socket();
}

void MpiTransport::send(std::span<const Parcel> parcels) {
  std::vector<OpenMpi::Request> requests;
  std::unique_lock lock(mutex_);
  for (const Parcel& parcel : parcels) {
    const std::size_t last = parcel.bytes.size() / longest_mpi_message;
    for (std::size_t n = 0; n <= last; ++n) {
      const std::string_view piece =
          std::string_view(parcel.bytes).substr(n * longest_mpi_message, longest_mpi_message);
      mpi_.isend(piece.data(), static_cast<int>(piece.size()), mpi_.byte, static_cast<int>(parcel.rank),
                 static_cast<int>(last - n), mpi_.comm_world, &requests.emplace_back());
    }
  }
  // Other threads may receive meanwhile: two ranks that only sent to each other would wait for ever.
  for (const Backoff backoff;; lock.lock()) {
    int done = 0;
    mpi_.testall(static_cast<int>(requests.size()), requests.data(), &done, nullptr);
    if (done != 0) return;
    lock.unlock();
    backoff.pause();
  }
}

std::optional<Parcel> MpiTransport::receive() {
  const std::scoped_lock lock(mutex_);
  int found = 0;
  OpenMpi::Status status{};
  // A probe that finds nothing is what makes Open MPI look at its connections, so it takes two to be sure.
  for (int probes = 0; probes < 2 && found == 0; ++probes)
    mpi_.iprobe(OpenMpi::any_source, OpenMpi::any_tag, mpi_.comm_world, &found, &status);
  if (found == 0) return std::nullopt;

  int size = 0;
  mpi_.get_count(&status, mpi_.byte, &size);
  Parcel parcel{static_cast<std::size_t>(status.source)};
  parcel.bytes.resize(static_cast<std::size_t>(size) * static_cast<std::size_t>(status.tag + 1));
  std::size_t filled = 0;
  for (int following = status.tag; following >= 0; --following) {
    mpi_.recv(parcel.bytes.data() + filled, size, mpi_.byte, status.source, following, mpi_.comm_world,
              &status);
    mpi_.get_count(&status, mpi_.byte, &size);
    filled += static_cast<std::size_t>(size);
  }
  parcel.bytes.resize(filled);
  return parcel;
}

void MpiTransport::abort() {
  const std::scoped_lock lock(mutex_);
  mpi_.abort(mpi_.comm_world, EXIT_FAILURE);
  std::_Exit(EXIT_FAILURE);
}

}  // namespace depotwise::server
