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
#include <filesystem>
#include <fstream>
#include <thread>

namespace depotwise::server {
namespace {

constexpr std::size_t last_words_kept = 500;
/// Open MPI 5 repeats bytes when a rank's input pipe is full, so a launcher gets only this many ahead.
constexpr std::size_t launcher_window = 32 << 10;

struct Pipe {
  Pipe() {
    std::array<int, 2> ends{};
    if (::pipe2(ends.data(), O_CLOEXEC) != 0) throw SpawnError(errno, std::generic_category(), "pipe");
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

std::vector<std::string> worker_under(const Launcher& launcher) {
  std::vector<std::string> words = launcher.words;
  std::error_code unread;  // The launcher then says that it finds no program.
  words.insert(words.end(),
               {std::filesystem::read_symlink("/proc/self/exe", unread), "worker", "--launched"});
  return words;
}

}  // namespace

ChildProcess::ChildProcess(const Launcher& launcher)
    : ChildProcess(launcher.words.at(0), worker_under(launcher)) {
  rank_memory_mb_ = 0;
  window_ = launcher_window;
}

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
      posix_spawnp(&pid_, program.c_str(), &actions, &attributes, argv.data(), environment.data());
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0) throw SpawnError(error, std::generic_category(), "cannot start " + arguments.front());

  input_ = without_blocking(std::move(input.writing));
  output_ = without_blocking(std::move(output.reading));
  errors_ = without_blocking(std::move(errors.reading));
}

std::vector<Message> ChildProcess::exchange(std::chrono::milliseconds wait) {
  std::array<pollfd, 3> ends{{{.fd = unsent_.empty() || window_ == 0 ? -1 : input_.get(), .events = POLLOUT},
                              {.fd = output_.get(), .events = POLLIN},
                              {.fd = errors_.get(), .events = POLLIN}}};
  ::poll(ends.data(), ends.size(), static_cast<int>(wait.count()));
  if (ends[0].revents != 0) write_input();
  if (ends[1].revents != 0) reader_.feed(read_available(output_));
  if (ends[2].revents != 0) read_errors();
  std::vector<Message> messages;
  while (auto message = reader_.next()) {
    if (message->kind == MessageKind::memory) {
      rank_memory_mb_ = std::stoul(message->fields.at(0));
    } else if (message->kind == MessageKind::received) {
      window_ += std::stoul(message->fields.at(0));
    } else {
      messages.push_back(std::move(*message));
    }
  }
  return messages;
}

void ChildProcess::write_input() {
  const ssize_t size =
      ::write(input_.get(), unsent_.data() + sent_, std::min(window_, unsent_.size() - sent_));
  if (size < 0 && errno != EAGAIN && errno != EINTR) input_.reset();
  const auto written = static_cast<std::size_t>(std::max<ssize_t>(size, 0));
  sent_ += written;
  window_ -= written;
  if (sent_ < unsent_.size()) return;
  std::string().swap(unsent_);
  sent_ = 0;
}

void ChildProcess::read_errors() {
  last_words_ += read_available(errors_);
  last_words_.erase(0, last_words_.size() - std::min(last_words_.size(), last_words_kept));
}

std::size_t private_memory_mb(pid_t pid) {
  std::size_t total = 0;
  std::size_t resident = 0;
  std::size_t shared = 0;
  std::ifstream(fmt::format("/proc/{}/statm", pid)) >> total >> resident >> shared;
  return (resident - std::min(shared, resident)) * ::sysconf(_SC_PAGESIZE) >> 20;
}

std::size_t ChildProcess::memory_mb() const {
  return rank_memory_mb_ ? *rank_memory_mb_ : private_memory_mb(pid_);
}

/// The first rank ends when its input does, and the launcher then ends the others.
void ChildProcess::let_launcher_end() {
  input_.reset();
  for (int wait = 0; wait < 500; ++wait) {
    siginfo_t ended{};
    if (::waitid(P_PID, static_cast<id_t>(pid_), &ended, WEXITED | WNOHANG | WNOWAIT) != 0 ||
        ended.si_pid != 0)
      return;
    std::this_thread::sleep_for(std::chrono::milliseconds(10));
    exchange({});
  }
}

std::string ChildProcess::end() {
  if (pid_ == 0) return {};
  if (rank_memory_mb_) let_launcher_end();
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
