#include "depotwise/core/runtime/parallel.hpp"

#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>
#include <sched.h>

#include <algorithm>
#include <atomic>
#include <thread>

namespace depotwise {

std::size_t available_threads() {
  cpu_set_t cores;
  if (sched_getaffinity(0, sizeof cores, &cores) == 0) return static_cast<std::size_t>(CPU_COUNT(&cores));
  return std::max(1U, std::thread::hardware_concurrency());
}

void with_threads(std::size_t threads, const std::function<void()>& work) {
  tbb::task_arena(static_cast<int>(std::min(threads, available_threads()))).execute(work);
}

void parallel_each(std::size_t count, const std::function<void(std::size_t)>& body) {
  // Each thread takes the next index in turn. The context is isolated so that a failure elsewhere cannot
  // cancel this loop and let it return with its work half done.
  std::atomic<std::size_t> next = 0;
  tbb::task_group_context context(tbb::task_group_context::isolated);
  const auto drain = [&](std::size_t) {
    for (std::size_t index = next++; index < count && !context.is_group_execution_cancelled(); index = next++)
      body(index);
  };
  const auto threads = std::min(count, static_cast<std::size_t>(tbb::this_task_arena::max_concurrency()));
  tbb::parallel_for(std::size_t{0}, threads, drain, context);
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
