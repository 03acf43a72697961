#include "depotwise/server/jobs/attempt.hpp"

#include <spdlog/spdlog.h>

#include <algorithm>
#include <thread>

#include "depotwise/api/run.hpp"
#include "depotwise/server/jobs/child_process.hpp"
#include "depotwise/server/jobs/lease_keeper.hpp"
#include "depotwise/server/jobs/out_of_memory.hpp"

namespace depotwise::server {
namespace {

using namespace std::chrono_literals;

/// The most that one solver may take, in bytes.
std::size_t solver_memory(const AttemptContext& context) {
  return std::min(context.settings.memory_limit_mb << 20, context.budget.most_for_jobs());
}

JobError past_memory_limit(const AttemptContext& context) {
  const std::size_t limit_mb = solver_memory(context) >> 20;
  return {"memory_limit",
          fmt::format("The solver needed more than its limit of {} MB of memory ({}).", limit_mb,
                      limit_mb < context.settings.memory_limit_mb ? "its share of limits.memory_mb"
                                                                  : "jobs.memory_limit_mb")};
}

Order order_for(const AttemptContext& context, Task& task) {
  // A job that began whole stays whole, as new parts would start without its saved plan.
  const bool may_split = context.may_split && !task.checkpoint;
  Order order{.verb = may_split ? Order::Verb::solve_or_split : Order::Verb::solve,
              .request = std::move(task.request),
              .threads = context.settings.threads,
              .memory_bytes = solver_memory(context),
              .time_limit_seconds = context.settings.time_limit_seconds,
              .stopped = task.cancelled,
              .outputs = std::move(task.outputs)};
  if (task.kind == TaskKind::merge) order.verb = Order::Verb::merge;
  if (task.kind == TaskKind::part) {
    order.verb = Order::Verb::solve_part;
    order.index = task.lease.part;
  }
  // A first attempt ignores what other parts have found, so that the result does not depend on their timing.
  if (task.checkpoint && task.lease.attempt > 1) order.result = task.checkpoint->result;
  return order;
}

class Attempt {
 public:
  Attempt(const AttemptContext& context, Task task)
      : context_(context),
        settings_(context.settings),
        queue_(context.queue),
        task_(std::move(task)),
        lease_(task_.lease),
        memory_(context.budget),
        keeper_(queue_, lease_, in_milliseconds(settings_.lease_seconds), [this](Standing standing) {
          if (standing == Standing::lost || !task_.cancelled) unwanted_.request_stop();
        }) {}

  AttemptEnd run() {
    if (!prepare()) {
      withdraw();
      return AttemptEnd::orderly;
    }
    try {
      return solve();
    } catch (const SpawnError& error) {
      std::this_thread::sleep_for(1s);  // Whatever is short may come free before the next attempt.
      return crash(error.what());
    }
  }

 private:
  using Clock = std::chrono::steady_clock;
  static constexpr auto tick = 50ms;
  static constexpr auto retry_pause = 250ms;

  /// Waits for memory, and reads the task's documents. False if the task is no longer wanted by then.
  bool prepare() {
    const std::stop_callback on_leaving(context_.leaving, [this] { unwanted_.request_stop(); });
    const std::stop_token unwanted = unwanted_.get_token();
    const std::size_t needed = std::min(task_.memory_bytes, solver_memory(context_));
    if (!memory_.try_hold(needed)) {
      spdlog::info("job {} waits for memory: {} MB", lease_.job_id, needed >> 20);
    }
    while (!memory_.try_hold(needed)) {
      if (unwanted.stop_requested()) return false;
      std::this_thread::sleep_for(tick);
    }
    while (!unwanted.stop_requested()) {
      try {
        return queue_.load(task_, unwanted);
      } catch (const StoreUnavailable& error) {
        complain("read", error);
      }
      std::this_thread::sleep_for(retry_pause);
    }
    return false;
  }

  AttemptEnd solve() {
    order_ = message_of(order_for(context_, task_));
    child_.emplace().send(*order_);
    if (settings_.launcher.empty()) order_.reset();
    limit_time(settings_.time_limit_seconds);
    if (task_.cancelled) cancel();
    while (supervise()) {
      if (!child_->silent()) continue;
      const std::string ending = child_->end();
      if (!out_of_memory_.explains(ending)) return crash(ending);
      fail({"memory_limit", "The solver ran out of memory: its machine or container had no more to give."});
      return AttemptEnd::crashed;
    }
    return AttemptEnd::orderly;
  }

  /// Only a solver that has read the request knows its size. If it is large, ranks take that solver's place.
  bool launch_if_large(std::size_t size) {
    const std::optional<Message> order = std::exchange(order_, std::nullopt);
    if (!order || size < settings_.launcher_min_size || cancelled_) return false;
    spdlog::info("job {} runs under the launcher", lease_.job_id);
    child_.emplace(Launcher{settings_.launcher}).send(*order);
    return true;
  }

  /// Ends an attempt whose solver never started. The other parts of a cancelled job are still merged.
  void withdraw() {
    if (task_.kind == TaskKind::part && keeper_.standing() == Standing::cancelled) return finish("");
    conclude([&] { return queue_.release(lease_, report_); });
  }

  /// One round of looking after the child. False when the attempt is over.
  bool supervise() {
    for (const Message& message : child_->exchange(tick)) {
      if (message.kind == MessageKind::size) {
        if (launch_if_large(std::stoul(message.fields.at(0)))) break;
      } else if (!hear(message)) {
        return false;
      }
    }
    if (!child_->silent()) out_of_memory_.still_alive();
    const std::size_t resident = child_->memory_mb() << 20;
    memory_.hold(std::max(memory_.bytes(), resident));
    if (keeper_.standing() == Standing::cancelled) cancel();
    if (keeper_.standing() == Standing::lost) {
      spdlog::info("job {} is no longer this worker's", lease_.job_id);
    } else if (context_.leaving.stop_requested()) {
      spdlog::info("job {} goes back in the queue", lease_.job_id);
      conclude([&] { return queue_.release(lease_, report_); });
    } else if (Clock::now() > kill_at_) {
      end_at_checkpoint();
    } else if (resident > solver_memory(context_)) {
      child_->end();
      fail(past_memory_limit(context_));
    } else {
      if (report_due()) save_report();
      return true;
    }
    return false;
  }

  /// False after the child's last message.
  bool hear(const Message& message) {
    const auto& fields = message.fields;
    switch (message.kind) {
      case MessageKind::time_limit:
        limit_time(std::strtod(fields.at(0).c_str(), nullptr));
        return true;
      case MessageKind::progress:
        report_.progress = fields.at(0);
        return true;
      case MessageKind::checkpoint:
        if (const double objective = std::strtod(fields.at(1).c_str(), nullptr);
            !task_.checkpoint || objective <= task_.checkpoint->objective) {
          report_.checkpoint = task_.checkpoint = Checkpoint{fields[0], objective};
        }
        return true;
      case MessageKind::split:
        conclude([&] { return queue_.split(lease_, std::stoul(fields.at(0))); });
        return false;
      case MessageKind::output:
        // A resumed solver that is stopped early may not have got back to the plan that it was given.
        if (const bool no_plan_yet = !fields.at(1).empty();
            no_plan_yet && task_.checkpoint && task_.kind != TaskKind::part) {
          finish(result_at_checkpoint(cancelled_ ? StopReason::cancelled : StopReason::time_limit));
        } else {
          finish(fields[0]);
        }
        return false;
      default:
        fail({"invalid_request", InputError(faults_of(message)).what()});
        return false;
    }
  }

  void limit_time(double seconds) {
    kill_at_ = std::min(kill_at_, Clock::now() + in_milliseconds(seconds + settings_.stop_grace_seconds));
  }

  void cancel() {
    if (std::exchange(cancelled_, true)) return;
    child_->send({MessageKind::stop});
    limit_time(0);
  }

  /// News is saved ten times a second at first, and once a second when the task has run for ten.
  [[nodiscard]] bool report_due() const {
    const auto now = Clock::now();
    return (report_.progress || report_.checkpoint) &&
           now >= reported_ + std::clamp<Clock::duration>((now - started_) / 10, 100ms, 1s);
  }

  /// While the store is away the solver goes on.
  void save_report() {
    const auto asked = Clock::now();
    try {
      keeper_.save(report_);
      report_ = {};
    } catch (const StoreUnavailable& error) {
      complain("saved", error);
    }
    reported_ = Clock::now();
    // A child that was left unheard for long may have been waiting to write, which is no fault of its own.
    if (reported_ - asked > 1s) kill_at_ += reported_ - asked;
  }

  [[nodiscard]] std::string result_at_checkpoint(StopReason reason) const {
    return api::result_at(task_.checkpoint ? task_.checkpoint->result : "", reason);
  }

  void end_at_checkpoint() {
    spdlog::warn("job {}: the solver did not stop in time, and is killed", lease_.job_id);
    if (cancelled_) {
      conclude([&] { return queue_.release(lease_, report_); });
    } else {
      finish(task_.kind == TaskKind::part ? "" : result_at_checkpoint(StopReason::time_limit));
    }
  }

  void finish(std::string_view output) {
    const JobState state = cancelled_ ? JobState::cancelled : JobState::succeeded;
    if (conclude([&] { return queue_.finish(lease_, report_, output, state); }) &&
        task_.kind != TaskKind::part) {
      spdlog::info("job {} {}", lease_.job_id, name_of(state));
    }
  }

  void fail(const JobError& error) {
    spdlog::warn("job {} failed: {}", lease_.job_id, error.message);
    conclude([&] { return queue_.fail(lease_, report_, error); });
  }

  AttemptEnd crash(const std::string& reason) {
    spdlog::warn("job {}: the solver died: {}", lease_.job_id, reason);
    conclude([&] { return queue_.crash(lease_, report_, reason, settings_.max_attempts); });
    return AttemptEnd::crashed;
  }

  /// Makes the attempt's last write, however long the store takes to come back, unless the server is leaving.
  bool conclude(const std::function<bool()>& write) {
    while (keeper_.standing() != Standing::lost) {
      try {
        if (write()) return true;
        break;
      } catch (const StoreUnavailable& error) {
        complain("saved", error);
      }
      child_.reset();
      if (context_.leaving.stop_requested()) return false;
      std::this_thread::sleep_for(retry_pause);
    }
    spdlog::info("job {} is no longer this worker's, so its outcome is dropped", lease_.job_id);
    return false;
  }

  void complain(std::string_view done, const StoreUnavailable& error) {
    if (std::exchange(complained_of_, done) == done) return;
    spdlog::warn("job {} cannot be {} for now: {}", lease_.job_id, done, error.what());
  }

  const AttemptContext& context_;
  const WorkerSettings& settings_;
  Queue& queue_;
  Task task_;  ///< Its checkpoint is kept up to date.
  const Lease& lease_;
  Holding memory_;
  OutOfMemoryWatch out_of_memory_;
  std::optional<ChildProcess> child_;
  std::optional<Message> order_;  ///< Kept while it may yet go to a launcher.
  Report report_;
  bool cancelled_ = false;
  std::string_view complained_of_;
  const Clock::time_point started_ = Clock::now();
  Clock::time_point reported_ = started_;
  Clock::time_point kill_at_ = Clock::time_point::max();
  std::stop_source unwanted_;  ///< Ends the preparations.
  LeaseKeeper keeper_;
};

}  // namespace

AttemptEnd run_attempt(const AttemptContext& context, Task task) {
  return Attempt(context, std::move(task)).run();
}

}  // namespace depotwise::server
