#include "depotwise/server/http/work_pool.hpp"

#include <boost/asio/post.hpp>

namespace depotwise::server::net {

Task<> WorkPool::run(const std::function<void()>& work) {
  std::exception_ptr failure;
  const auto start = [&](auto resume) {
    asio::post(threads_, [&work, &failure, resume = std::move(resume)]() mutable {
      try {
        work();
      } catch (...) {
        failure = std::current_exception();
      }
      const auto loop = resume.get_executor();
      asio::post(loop, std::move(resume));
    });
  };
  co_await asio::async_initiate<decltype(awaited), void()>(start, awaited);
  if (failure) std::rethrow_exception(failure);
}

Task<bool> WorkPool::run_unless_stale(const std::function<void()>& work) {
  const Clock::time_point stale_at = Clock::now() + patience_;
  bool fresh = false;
  const std::function<void()> checked = [&] {
    fresh = Clock::now() < stale_at;
    if (fresh) work();
  };
  co_await run(checked);
  co_return fresh;
}

}  // namespace depotwise::server::net
