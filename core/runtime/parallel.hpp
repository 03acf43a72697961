// Parallel loops, on oneTBB. Work is always divided in the same way, whatever the number of threads, so that
// threads change how long a run takes and nothing else.
#pragma once

#include <cstddef>
#include <functional>

namespace depotwise {

/// The cores that this process may use.
std::size_t available_threads();

/// Runs `work`, and every parallel loop inside it, on at most `threads` threads.
void with_threads(std::size_t threads, const std::function<void()>& work);

/// The threads that a parallel loop would get here.
std::size_t current_threads();

/// Calls `body(index)` for each index below `count`. For long tasks: a thread that runs out helps with the
/// loops inside the others.
void parallel_each(std::size_t count, const std::function<void(std::size_t)>& body);

/// Calls `body(begin, end)` for each run of `grain` indices below `count`. For short tasks: the caller takes
/// on no other work while it waits.
void parallel_ranges(std::size_t count, std::size_t grain,
                     const std::function<void(std::size_t, std::size_t)>& body);

}  // namespace depotwise
