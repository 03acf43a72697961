#include "depotwise/server/mpi/world.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <cstdlib>
#include <optional>

#include "depotwise/core/ranks/follower.hpp"
#include "depotwise/core/ranks/leader.hpp"
#include "depotwise/server/mpi/launch.hpp"
#include "depotwise/server/mpi/mpi_transport.hpp"

namespace depotwise::server {
namespace {

/// Another release would misread our messages, and another task would silently never be done.
void check_greetings(MpiTransport& transport, const std::string& own) {
  const Backoff backoff;
  for (std::size_t heard = 1; heard < transport.ranks();) {
    const std::optional<Parcel> greeting = transport.receive();
    if (!greeting) {
      backoff.pause();
    } else if (greeting->bytes == own) {
      ++heard;
    } else {
      fmt::print(stderr, "depotwise: the ranks share one solve, but rank 0 has {} and rank {} has {}\n", own,
                 greeting->rank, greeting->bytes);
      transport.abort();
    }
  }
}

void follow(MpiTransport& transport, const std::string& greeting) {
  ::dup2(STDERR_FILENO, STDOUT_FILENO);  // Clp prints, and the launcher would mix that into rank 0's output.
  try {
    transport.send(std::array{Parcel{0, greeting}});
    follow_leader(transport);
  } catch (const std::exception& error) {
    fmt::print(stderr, "depotwise: rank {}: {}\n", transport.rank(), error.what());
    transport.abort();
  }
}

}  // namespace

struct MpiWorld::Ranks {
  MpiTransport transport;
  std::optional<Leader> leader;
};

MpiWorld::MpiWorld(std::string_view task) {
  take_share_of_cores();
  if (!is_one_of_several_ranks()) return;

  // What an interrupt does is for rank 0's own code to decide, not for MPI's threads or the other ranks.
  sigset_t interrupts;
  sigset_t blocked_before;
  sigemptyset(&interrupts);
  sigaddset(&interrupts, SIGINT);
  sigaddset(&interrupts, SIGTERM);
  pthread_sigmask(SIG_BLOCK, &interrupts, &blocked_before);
  ranks_ = std::make_unique<Ranks>();

  const std::string greeting = fmt::format("\"{}\" in version {}", task, DEPOTWISE_VERSION);
  if (ranks_->transport.rank() > 0) {
    follow(ranks_->transport, greeting);
    ranks_.reset();
    std::_Exit(EXIT_SUCCESS);
  }
  pthread_sigmask(SIG_SETMASK, &blocked_before, nullptr);
  check_greetings(ranks_->transport, greeting);
  ranks_->leader.emplace(ranks_->transport);
}

MpiWorld::~MpiWorld() = default;

}  // namespace depotwise::server
