// The server's end of a child process. No call waits on the child, so one that hangs cannot hang the server.
#pragma once

#include <sys/types.h>

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <system_error>
#include <vector>

#include "depotwise/server/jobs/protocol.hpp"
#include "depotwise/server/store/descriptor.hpp"

namespace depotwise::server {

struct SpawnError : std::system_error {
  using std::system_error::system_error;
};

/// A command, such as `mpirun -n 4`, that starts the program after it and links its first rank to our pipes.
struct Launcher {
  std::vector<std::string> words;
};

/// Resident, and not shared with other processes.
std::size_t private_memory_mb(pid_t pid);

/// Belongs to the thread that made it: the child dies with that thread.
class ChildProcess {
 public:
  /// Starts this program's `worker` subcommand, even if its file has been replaced since. The child gets
  /// three pipes and no other descriptor, and none of the environment's credentials. Throws
  /// SpawnError.
  explicit ChildProcess(const std::string& program = "/proc/self/exe",
                        std::vector<std::string> arguments = {"depotwise", "worker"});
  /// The same under a launcher, which needs this program at the same path on every machine.
  explicit ChildProcess(const Launcher& launcher);
  ChildProcess(const ChildProcess&) = delete;
  ChildProcess& operator=(const ChildProcess&) = delete;
  ~ChildProcess() { end(); }

  void send(const Message& message) { unsent_ += encode(message); }

  /// Moves bytes both ways, waiting up to `wait` for any to move. Returns the messages that arrived.
  std::vector<Message> exchange(std::chrono::milliseconds wait);

  /// Whether the child has closed its end, so that nothing more will come.
  [[nodiscard]] bool silent() const { return !output_; }

  /// Its private memory, or under a launcher that of the first rank.
  [[nodiscard]] std::size_t memory_mb() const;

  /// Kills the child unless it has ended. Says how it ended, with its last words on standard error. A
  /// launcher first gets a few seconds to end its ranks and clear up after them.
  std::string end();

 private:
  void write_input();
  void read_errors();
  void let_launcher_end();

  pid_t pid_ = 0;
  Descriptor input_;
  Descriptor output_;
  Descriptor errors_;
  std::string unsent_;
  std::size_t sent_ = 0;
  std::size_t window_ = SIZE_MAX;  ///< The bytes that may be sent before more are acknowledged.
  MessageReader reader_;
  std::string last_words_;
  std::optional<std::size_t> rank_memory_mb_;  ///< Present under a launcher.
};

}  // namespace depotwise::server
