#include "depotwise/server/http/work_pool.hpp"

#include <algorithm>

namespace depotwise::server::net {

Task<bool> WorkPool::run(Work& work, const std::function<void()>& task) {
  Party& party = parties_[work.party()];
  ++party.present;
  bool started = try_start(party, work);
  if (!started && party.waiting.size() < shape_.waiters_of_party)
    started = co_await wait_for_turn(party, work);

  std::exception_ptr failure;
  const auto hand_over = [&](auto resume) {
    asio::post(threads_, [&task, &failure, loop = loop_, resume = std::move(resume)]() mutable {
      try {
        task();
      } catch (...) {
        failure = std::current_exception();
      }
      asio::post(loop, std::move(resume));
    });
  };
  if (started) {
    co_await asio::async_initiate<decltype(awaited), void()>(hand_over, awaited);
    --party.running;
    --running_;
  }
  if (--party.present == 0) parties_.erase(work.party());
  while (start_next()) {
  }
  if (failure) std::rethrow_exception(failure);
  co_return started;
}

Task<bool> WorkPool::wait_for_turn(Party& party, Work& work) {
  Waiter waiter{work, Timer(loop_, shape_.patience)};
  const auto place = party.waiting.insert(party.waiting.end(), &waiter);
  Error ignored;
  co_await waiter.timer.async_wait(into(ignored));
  if (!waiter.started) party.waiting.erase(place);
  co_return waiter.started;
}

bool WorkPool::try_start(Party& party, Work& work) {
  const bool has_thread = running_ < shape_.threads && party.running < shape_.threads_of_party;
  if (!has_thread || work.abandoned() || !work.try_start()) return false;
  ++running_;
  ++party.running;
  party.last_turn = ++turns_;
  return true;
}

/// The next turn goes to the party with the fewest threads and, of those, to the one served longest ago.
bool WorkPool::start_next() {
  if (running_ == shape_.threads) return false;
  std::vector<Party*> ready;
  for (auto& named : parties_) {
    if (Party& party = named.second; !party.waiting.empty() && party.running < shape_.threads_of_party)
      ready.push_back(&party);
  }
  std::ranges::sort(ready, {},
                    [](const Party* party) { return std::pair(party->running, party->last_turn); });
  for (Party* party : ready) {
    for (auto waiter = party->waiting.begin(); waiter != party->waiting.end(); ++waiter) {
      if (!try_start(*party, (*waiter)->work)) continue;
      (*waiter)->started = true;
      (*waiter)->timer.cancel();
      party->waiting.erase(waiter);
      return true;
    }
  }
  return false;
}

void WorkPool::sweep() {
  for (const auto& named : parties_) {
    for (Waiter* waiter : named.second.waiting) {
      if (waiter->work.abandoned()) waiter->timer.cancel();
    }
  }
  while (start_next()) {
  }
}

}  // namespace depotwise::server::net
