// The server's end of a child process. No call waits on the child, so one that hangs cannot hang the server.
#pragma once

#include <sys/types.h>

#include <chrono>
#include <cstddef>
#include <string>
#include <vector>

#include "depotwise/server/jobs/protocol.hpp"
#include "depotwise/server/store/descriptor.hpp"

namespace depotwise::server {

/// Belongs to the thread that made it: the child dies with that thread.
class ChildProcess {
 public:
  /// Starts this program's `worker` subcommand, even if its file has been replaced since. The child gets
  /// three pipes and no other descriptor, and none of the environment's credentials. Throws
  /// std::system_error.
  explicit ChildProcess(const std::string& program = "/proc/self/exe",
                        std::vector<std::string> arguments = {"depotwise", "worker"});
  ChildProcess(const ChildProcess&) = delete;
  ChildProcess& operator=(const ChildProcess&) = delete;
  ~ChildProcess() { end(); }

  void send(const Message& message) { unsent_ += encode(message); }

  /// Moves bytes both ways, waiting up to `wait` for any to move. Returns the messages that arrived.
  std::vector<Message> exchange(std::chrono::milliseconds wait);

  /// Whether the child has closed its end, so that nothing more will come.
  [[nodiscard]] bool silent() const { return !output_; }

  /// Resident, and not shared with other processes.
  [[nodiscard]] std::size_t memory_mb() const;

  /// Kills the child unless it has ended. Says how it ended, with its last words on standard error.
  std::string end();

 private:
  void write_input();
  void read_errors();

  pid_t pid_ = 0;
  Descriptor input_;
  Descriptor output_;
  Descriptor errors_;
  std::string unsent_;
  std::size_t sent_ = 0;
  MessageReader reader_;
  std::string last_words_;
};

}  // namespace depotwise::server
