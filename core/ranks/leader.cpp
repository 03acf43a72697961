#include "depotwise/core/ranks/leader.hpp"

#include <utility>

#include "depotwise/core/ranks/rank_shares.hpp"

namespace depotwise {

Leader::Leader(Transport& transport, double least_effort)
    : transport_(transport), forgotten_(transport.ranks()) {
  const auto share_out = [this, least_effort](const SecondStage& stage, RecourseSolver solver) {
    const auto scenarios = static_cast<double>(stage.program().scenarios.size());
    return scenarios > 1 && stage.effort() * scenarios >= least_effort ? rank_shares(*this, stage, solver)
                                                                       : nullptr;
  };
  set_process_ranks({ranks(), share_out});
}

Leader::~Leader() {
  set_process_ranks({});
  Orders orders;
  for (std::size_t rank = 1; rank < ranks(); ++rank) orders[rank].body = DismissOrder{};
  send(std::move(orders));
}

void Leader::forget(Handle handle) {
  const std::scoped_lock lock(mutex_);
  for (std::size_t rank = 1; rank < ranks(); ++rank) forgotten_[rank].push_back(handle);
}

void Leader::send(Orders orders) {
  {
    const std::scoped_lock lock(mutex_);
    for (auto& [rank, order] : orders) order.forget = std::exchange(forgotten_[rank], {});
  }
  std::vector<Parcel> parcels;
  for (const auto& [rank, order] : orders) parcels.push_back({rank, pack(order)});
  orders.clear();
  transport_.send(parcels);
}

/// Whichever thread is waiting receives for all.
std::optional<Leader::Replies> Leader::take_replies(Handle call, std::size_t count) {
  while (std::optional<Parcel> parcel = transport_.receive()) {
    RankReply reply = unpack_reply(std::move(parcel->bytes));
    const std::scoped_lock lock(mutex_);
    Replies& replies = arrived_[reply.call];
    replies[parcel->rank] = std::move(reply);
  }
  const std::scoped_lock lock(mutex_);
  if (arrived_[call].size() < count) return std::nullopt;
  return std::move(arrived_.extract(call).mapped());
}

Leader::Replies Leader::await(Handle call, std::span<const std::size_t> ranks,
                              std::span<const Deadline> deadlines) {
  std::vector<bool> told(deadlines.size());
  for (const Backoff backoff;; backoff.pause()) {
    if (std::optional<Replies> replies = take_replies(call, ranks.size())) return std::move(*replies);
    for (std::size_t n = 0; n < deadlines.size(); ++n) {
      if (told[n] || !deadlines[n].cancelled()) continue;
      told[n] = true;
      Orders stops;
      for (const std::size_t rank : ranks) stops[rank].body = StopOrder{call, n};
      send(std::move(stops));
    }
  }
}

}  // namespace depotwise
