// Parcels between ranks, over MPI. An error in MPI ends every rank, as is its default.
#pragma once

#include <mutex>

#include "depotwise/core/ranks/transport.hpp"
#include "depotwise/server/mpi/open_mpi.hpp"

namespace depotwise::server {

/// Starts MPI and ends it, so a process can make only one. Both wait for every rank.
class MpiTransport final : public Transport {
 public:
  MpiTransport();
  ~MpiTransport() override { mpi_.finalize(); }

  [[nodiscard]] std::size_t rank() const { return static_cast<std::size_t>(rank_); }
  [[nodiscard]] std::size_t ranks() const override { return static_cast<std::size_t>(ranks_); }

  void send(std::span<const Parcel> parcels) override;
  std::optional<Parcel> receive() override;

  /// Ends every rank with a failure.
  [[noreturn]] void abort();

 private:
  const OpenMpi mpi_;
  std::mutex mutex_;  ///< One thread at a time is in MPI.
  int rank_ = 0;
  int ranks_ = 1;
};

}  // namespace depotwise::server
