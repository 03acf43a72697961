#include "depotwise/server/http/work_pool.hpp"

#include <boost/asio/post.hpp>

namespace depotwise::server::net {

Task<bool> WorkPool::run(const std::function<void()>& work) {
  const Clock::time_point stale_at = Clock::now() + patience_;
  bool fresh = false;
  std::exception_ptr failure;
  const auto start = [&](auto resume) {
    asio::post(threads_, [&work, &stale_at, &fresh, &failure, resume = std::move(resume)]() mutable {
      try {
        fresh = Clock::now() < stale_at;
        if (fresh) work();
      } catch (...) {
        failure = std::current_exception();
      }
      const auto loop = resume.get_executor();
      asio::post(loop, std::move(resume));
    });
  };
  co_await asio::async_initiate<decltype(awaited), void()>(start, awaited);
  if (failure) std::rethrow_exception(failure);
  co_return fresh;
}

}  // namespace depotwise::server::net
