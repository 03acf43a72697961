#include "depotwise/core/runtime/parallel.hpp"

#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>
#include <sched.h>

#include <algorithm>
#include <atomic>
#include <exception>
#include <thread>

#include "depotwise/core/runtime/machine.hpp"

#ifdef DEPOTWISE_THREAD_SANITIZER
#include <sanitizer/tsan_interface.h>
#endif

namespace depotwise {
namespace {

/// A place inside oneTBB where threads meet. ThreadSanitizer cannot see there, and is told that all a thread
/// did before `leave` is done when another has called `enter`.
struct Meeting {
#ifdef DEPOTWISE_THREAD_SANITIZER
  void leave() {
    __tsan_release(this);
  }
  void enter() {
    __tsan_acquire(this);
  }
#else
  void leave() {}
  void enter() {}
#endif
};

}  // namespace

std::size_t available_threads() {
  static const std::optional<std::size_t> quota = container_limits().cores;
  cpu_set_t allowed;
  const std::size_t cores = sched_getaffinity(0, sizeof allowed, &allowed) == 0
                                ? static_cast<std::size_t>(CPU_COUNT(&allowed))
                                : std::max(1U, std::thread::hardware_concurrency());
  return std::min(cores, quota.value_or(cores));
}

void with_threads(std::size_t threads, const std::function<void()>& work) {
  tbb::task_arena(static_cast<int>(std::min(threads, available_threads()))).execute(work);
}

std::size_t current_threads() {
  return static_cast<std::size_t>(tbb::this_task_arena::max_concurrency());
}

void parallel_each(std::size_t count, const std::function<void(std::size_t)>& body) {
  std::atomic<std::size_t> next = 0;
  std::atomic_flag failed;
  std::exception_ptr first_failure;
  Meeting start;
  Meeting end;
  // Each thread takes the next index in turn.
  const auto drain = [&](std::size_t) {
    start.enter();
    try {
      for (std::size_t index = next++; index < count; index = next++) body(index);
    } catch (...) {
      next = count;
      if (!failed.test_and_set()) first_failure = std::current_exception();
    }
    end.leave();
  };
  const auto threads = std::min(count, current_threads());
  // Isolated, so that the cancelled work of a program that embeds the solver cannot leave this loop half
  // done.
  tbb::task_group_context context(tbb::task_group_context::isolated);
  start.leave();
  tbb::parallel_for(std::size_t{0}, threads, drain, context);
  end.enter();
  if (first_failure) std::rethrow_exception(first_failure);
}

void parallel_ranges(std::size_t count, std::size_t grain,
                     const std::function<void(std::size_t, std::size_t)>& body) {
  if (count <= grain) {
    if (count > 0) body(0, count);
    return;
  }
  tbb::this_task_arena::isolate([&] {
    parallel_each((count + grain - 1) / grain,
                  [&](std::size_t range) { body(range * grain, std::min(count, (range + 1) * grain)); });
  });
}

}  // namespace depotwise
