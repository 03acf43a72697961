#include "depotwise/server/jobs/child_main.hpp"

#include <fmt/format.h>
#include <sys/prctl.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <cstdio>
#include <fstream>
#include <limits>
#include <thread>
#include <utility>

#include "depotwise/api/run.hpp"
#include "depotwise/api/tables/export.hpp"
#include "depotwise/server/jobs/child_process.hpp"
#include "depotwise/server/jobs/protocol.hpp"
#include "depotwise/server/mpi/world.hpp"

namespace depotwise::server {
namespace {

/// The pipes to the server. If it has gone, so does this process.
class ServerLink {
 public:
  // Clp and CBC print, so standard output is moved out of their way.
  explicit ServerLink(bool acknowledges)
      : acknowledges_(acknowledges), output_(::fdopen(::dup(STDOUT_FILENO), "w")) {
    ::dup2(STDERR_FILENO, STDOUT_FILENO);
  }

  Message receive() {
    while (true) {
      if (auto message = reader_.next()) return std::move(*message);
      std::array<char, 65536> buffer;
      const ssize_t size = ::read(STDIN_FILENO, buffer.data(), buffer.size());
      if (size < 0 && errno == EINTR) continue;
      if (size <= 0) std::_Exit(EXIT_FAILURE);
      reader_.feed({buffer.data(), static_cast<std::size_t>(size)});
      if (acknowledges_) send({MessageKind::received, {fmt::to_string(size)}});
    }
  }

  void send(const Message& message) {
    const std::string bytes = encode(message);
    if (std::fwrite(bytes.data(), bytes.size(), 1, output_) != 1 || std::fflush(output_) != 0) {
      std::_Exit(EXIT_FAILURE);
    }
  }

 private:
  bool acknowledges_;
  std::FILE* output_;
  MessageReader reader_;
};

/// Dies with the server, yields the processor to it, and is the kernel's first choice when memory runs out.
void defer_to_server() {
  ::prctl(PR_SET_PDEATHSIG, SIGKILL);
  ::prctl(PR_SET_NAME, "depotwise-solve");
  [[maybe_unused]] const int niceness = ::nice(10);
  std::ofstream("/proc/self/oom_score_adj") << 1000;
}

/// A launcher undoes the deafness that the server gives its children.
void leave_signals_to_server() {
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) std::signal(signal, SIG_IGN);
}

void keep_reporting_memory(ServerLink& server) {
  std::thread([&server] {
    for (;; std::this_thread::sleep_for(std::chrono::milliseconds(200)))
      server.send({MessageKind::memory, {fmt::to_string(private_memory_mb(::getpid()))}});
  }).detach();
}

/// A stored request was within the limits when it was accepted, and stays accepted if they are lowered.
/// The server watches the memory that is really used.
api::Limits no_limits() {
  constexpr std::size_t any = std::numeric_limits<std::size_t>::max() / 2;
  return {.nodes = any,
          .lanes = any,
          .scenarios = any,
          .population = any,
          .threads = any,
          .searches = any,
          .memory_bytes = any};
}

/// Under a memory limit a run drops threads until it fits, and is refused if it still does not. A job that
/// was accepted under a higher limit gets its chance instead, on one thread.
void fit_memory(api::RunOptions& options, const api::Validation& request, const Order& order) {
  if (request.memory_bytes <= order.memory_bytes) return;
  api::Limits limits = options.limits;
  limits.memory_bytes = order.memory_bytes;
  if (api::validate(order.request, limits).errors.empty()) {
    options.limits = limits;
  } else {
    options.max_threads = 1;
  }
}

Message solve_order(const Order& order, ServerLink& server, const std::stop_token& stop) {
  const api::Validation request = api::validate(order.request, no_limits());
  throw_if_any(request.errors);
  if (order.verb == Order::Verb::solve_or_split && request.parts > 1) {
    return {MessageKind::split, {fmt::to_string(request.parts)}};
  }
  server.send({MessageKind::size,
               {fmt::to_string(request.size.lanes * request.size.products * request.size.scenarios)}});
  if (request.time_limit_seconds)
    server.send({MessageKind::time_limit, {fmt::to_string(*request.time_limit_seconds)}});

  api::RunOptions options{.limits = no_limits(), .max_seconds = order.time_limit_seconds, .stop = stop};
  if (order.threads > 0) options.max_threads = order.threads;
  fit_memory(options, request, order);
  options.resume_from = order.result;
  options.on_checkpoint = [&](std::string result, double rank) {
    server.send({MessageKind::checkpoint, {std::move(result), fmt::to_string(rank)}});
  };
  options.on_progress = [&](std::string json) { server.send({MessageKind::progress, {std::move(json)}}); };
  api::Outcome outcome =
      order.verb == Order::Verb::solve_part ? api::run_part(order.request, *order.index, options)
      : order.verb == Order::Verb::merge    ? api::merge_parts(order.request, order.outputs, options)
                                            : api::run(order.request, options);
  return {MessageKind::output,
          {std::move(outcome.json), outcome.status == Status::no_solution ? "no plan yet" : ""}};
}

/// Sends the answer in pieces, and so gets no further ahead of its reader than the pipe holds.
Message answer_query(const Order& order, ServerLink& server) {
  constexpr std::size_t piece_bytes = 64 << 10;
  std::string piece;
  const auto send = [&](std::string_view text) {
    while (!text.empty()) {
      const std::string_view fitting = text.substr(0, piece_bytes - piece.size());
      text.remove_prefix(fitting.size());
      if (piece.append(fitting).size() == piece_bytes)
        server.send({MessageKind::piece, {std::exchange(piece, {})}});
    }
  };
  if (order.verb == Order::Verb::scenarios) {
    api::write_scenarios(order.request, send, no_limits());
  } else {
    const std::string flows = api::flows_json(order.request, order.result, order.flows, no_limits());
    send(order.verb == Order::Verb::flows_csv ? api::flows_csv(flows) : flows);
  }
  return {MessageKind::output, {std::move(piece)}};
}

Message carry_out(const Order& order, ServerLink& server, const std::stop_token& stop) {
  try {
    return order.verb >= Order::Verb::flows ? answer_query(order, server) : solve_order(order, server, stop);
  } catch (const InputError& error) {
    return message_of(error.faults());
  }
}

}  // namespace

void run_child(bool launched) {
  defer_to_server();
  ServerLink server(launched);
  std::optional<MpiWorld> world;
  if (launched) {
    leave_signals_to_server();
    world.emplace("a job");
    keep_reporting_memory(server);
  }
  const Order order = order_of(server.receive());
  std::stop_source stop;
  if (order.stopped) stop.request_stop();
  std::thread([&] {
    while (server.receive().kind == MessageKind::stop) stop.request_stop();
  }).detach();
  try {
    const Message last = carry_out(order, server, stop.get_token());
    world.reset();
    server.send(last);
    std::_Exit(EXIT_SUCCESS);
  } catch (const std::exception& error) {
    std::fputs(error.what(), stderr);
    std::_Exit(EXIT_FAILURE);
  }
}

}  // namespace depotwise::server
