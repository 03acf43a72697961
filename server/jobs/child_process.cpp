#include "depotwise/server/jobs/child_process.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <spawn.h>
#include <sys/wait.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <cstring>
#include <fstream>
#include <system_error>

namespace depotwise::server {
namespace {

constexpr std::size_t last_words_kept = 500;

struct Pipe {
  Pipe() {
    std::array<int, 2> ends{};
    if (::pipe2(ends.data(), O_CLOEXEC) != 0) throw std::system_error(errno, std::generic_category(), "pipe");
    reading = Descriptor(ends[0]);
    writing = Descriptor(ends[1]);
  }

  Descriptor reading;
  Descriptor writing;
};

Descriptor without_blocking(Descriptor descriptor) {
  ::fcntl(descriptor.get(), F_SETFL, O_NONBLOCK);
  return descriptor;
}

std::vector<char*> child_environment() {
  std::vector<char*> kept;
  for (char** entry = environ; *entry != nullptr; ++entry) {
    const std::string_view variable = *entry;
    if (!variable.starts_with("DEPOTWISE_") && !variable.starts_with("PG")) kept.push_back(*entry);
  }
  kept.push_back(nullptr);
  return kept;
}

/// What can be read now. Closes the descriptor at the end of its stream.
std::string read_available(Descriptor& source) {
  std::array<char, 65536> buffer;
  const ssize_t size = source ? ::read(source.get(), buffer.data(), buffer.size()) : 0;
  if (size > 0) return {buffer.data(), static_cast<std::size_t>(size)};
  if (size == 0 || (errno != EAGAIN && errno != EINTR)) source.reset();
  return {};
}

}  // namespace

ChildProcess::ChildProcess(const std::string& program, std::vector<std::string> arguments) {
  [[maybe_unused]] static const auto once = std::signal(SIGPIPE, SIG_IGN);  // A child may die as we write.
  Pipe input;
  Pipe output;
  Pipe errors;
  std::vector<char*> argv(arguments.size() + 1);
  std::transform(arguments.begin(), arguments.end(), argv.begin(),
                 [](std::string& word) { return word.data(); });
  const auto environment = child_environment();

  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, input.reading.get(), STDIN_FILENO);
  posix_spawn_file_actions_adddup2(&actions, output.writing.get(), STDOUT_FILENO);
  posix_spawn_file_actions_adddup2(&actions, errors.writing.get(), STDERR_FILENO);
  posix_spawn_file_actions_addclosefrom_np(&actions, STDERR_FILENO + 1);
  // Ctrl-C and service managers signal every process of a service. Only the server should hear, and drain.
  sigset_t blocked;
  sigemptyset(&blocked);
  sigaddset(&blocked, SIGINT);
  sigaddset(&blocked, SIGTERM);
  sigaddset(&blocked, SIGHUP);
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  posix_spawnattr_setsigmask(&attributes, &blocked);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK);
  const int error =
      posix_spawn(&pid_, program.c_str(), &actions, &attributes, argv.data(), environment.data());
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0) throw std::system_error(error, std::generic_category(), "cannot start a solver");

  input_ = without_blocking(std::move(input.writing));
  output_ = without_blocking(std::move(output.reading));
  errors_ = without_blocking(std::move(errors.reading));
}

std::vector<Message> ChildProcess::exchange(std::chrono::milliseconds wait) {
  std::array<pollfd, 3> ends{{{.fd = unsent_.empty() ? -1 : input_.get(), .events = POLLOUT},
                              {.fd = output_.get(), .events = POLLIN},
                              {.fd = errors_.get(), .events = POLLIN}}};
  ::poll(ends.data(), ends.size(), static_cast<int>(wait.count()));
  if (ends[0].revents != 0) write_input();
  if (ends[1].revents != 0) reader_.feed(read_available(output_));
  if (ends[2].revents != 0) read_errors();
  std::vector<Message> messages;
  while (auto message = reader_.next()) messages.push_back(std::move(*message));
  return messages;
}

void ChildProcess::write_input() {
  const ssize_t size = ::write(input_.get(), unsent_.data() + sent_, unsent_.size() - sent_);
  if (size < 0 && errno != EAGAIN && errno != EINTR) input_.reset();
  sent_ += std::max<ssize_t>(size, 0);
  if (sent_ < unsent_.size()) return;
  std::string().swap(unsent_);
  sent_ = 0;
}

void ChildProcess::read_errors() {
  last_words_ += read_available(errors_);
  last_words_.erase(0, last_words_.size() - std::min(last_words_.size(), last_words_kept));
}

std::size_t ChildProcess::memory_mb() const {
  std::size_t total = 0;
  std::size_t resident = 0;
  std::size_t shared = 0;
  std::ifstream(fmt::format("/proc/{}/statm", pid_)) >> total >> resident >> shared;
  return (resident - std::min(shared, resident)) * ::sysconf(_SC_PAGESIZE) >> 20;
}

std::string ChildProcess::end() {
  if (pid_ == 0) return {};
  ::kill(pid_, SIGKILL);
  int status = 0;
  while (::waitpid(pid_, &status, 0) < 0 && errno == EINTR) {
  }
  pid_ = 0;
  read_errors();
  std::replace_if(
      last_words_.begin(), last_words_.end(), [](unsigned char letter) { return letter < ' '; }, ' ');
  last_words_.erase(last_words_.find_last_not_of(' ') + 1);
  const std::string how = WIFSIGNALED(status)
                              ? fmt::format("signal {} ({})", WTERMSIG(status), ::strsignal(WTERMSIG(status)))
                              : fmt::format("exit status {}", WEXITSTATUS(status));
  return last_words_.empty() ? how : how + ": " + last_words_;
}

}  // namespace depotwise::server
