// What rank 0 and the others say to each other. All run the same release, so the format may change freely.
#pragma once

#include <cstdint>
#include <string>
#include <variant>
#include <vector>

#include "depotwise/core/recourse/tally.hpp"

namespace depotwise {

/// Names a share, a set of warm starts or a call. It is never used twice, and 0 names nothing.
using Handle = std::uint64_t;

/// Some scenarios but for their rows, with the means and the probabilities that they have among all. A
/// program compiled from them therefore has the very same numbers.
struct ScenarioShare {
  std::vector<double> means;
  std::vector<std::size_t> varying;
  std::vector<double> probabilities;
  std::vector<std::size_t> positions;
  std::vector<std::string> ids;
  std::size_t given_count = 0;

  static ScenarioShare of(const Scenarios& all, std::span<const std::size_t> chosen);
  Scenarios unpack(const SupplyChain& chain, std::vector<double> table) &&;
};

/// The next rows of a share. They come a few at a time, so that neither end holds a second copy of them all.
struct RowsOrder {
  Handle share = 0;
  std::size_t total = 0;  ///< The numbers in all its rows.
  std::vector<double> numbers;
};

/// Hands a rank its share of a problem, once, after the rows.
struct ShareOrder {
  Handle share = 0;
  SupplyChain chain;
  ScenarioShare scenarios;
  RecourseSolver solver = RecourseSolver::network;
};

/// The work of a call is a batch to solve, or a plan to audit.
struct CallOrder {
  Handle call = 0;
  Handle share = 0;
  Handle starts = 0;
  std::variant<Batch, Plan> work;
  std::vector<BatchRange> ranges;  ///< With the scenarios numbered as in the share.
  std::vector<double> seconds;     ///< Left on each deadline: a batch's one, or an audit's checks and end.
  std::size_t threads = 0;         ///< At most; 0 for all that the rank has.
};

/// One of a call's deadlines has been cancelled.
struct StopOrder {
  Handle call = 0;
  std::size_t deadline = 0;
};

struct DismissOrder {};

struct RankOrder {
  std::vector<Handle> forget;  ///< Shares and warm starts that are done with.
  std::variant<DismissOrder, RowsOrder, ShareOrder, CallOrder, StopOrder> body;
};

/// Every call gets one.
struct RankReply {
  Handle call = 0;
  bool interrupted = false;
  std::vector<RangeAnswers> answers;
  std::vector<AuditTally> tallies;
};

std::string pack(const RankOrder& order);
std::string pack(const RankReply& reply);
RankOrder unpack_order(std::string bytes);
RankReply unpack_reply(std::string bytes);

}  // namespace depotwise
