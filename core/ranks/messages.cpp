#include "depotwise/core/ranks/messages.hpp"

#include <cereal/archives/binary.hpp>
#include <cereal/types/array.hpp>
#include <cereal/types/map.hpp>
#include <cereal/types/optional.hpp>
#include <cereal/types/string.hpp>
#include <cereal/types/utility.hpp>
#include <cereal/types/variant.hpp>
#include <cereal/types/vector.hpp>
#include <sstream>

namespace depotwise {

/// Tells cereal a struct's members, in their order. A member that is left out is an error of compilation.
// NOLINTBEGIN(bugprone-macro-parentheses): `Struct` is a type.
#define DEPOTWISE_MEMBERS(Struct, ...)            \
  template <class Stream>                         \
  void serialize(Stream& stream, Struct& whole) { \
    auto& [__VA_ARGS__] = whole;                  \
    stream(__VA_ARGS__);                          \
  }
// NOLINTEND(bugprone-macro-parentheses)

DEPOTWISE_MEMBERS(Location, lat, lon)
DEPOTWISE_MEMBERS(Product, id, name, weight, volume)
DEPOTWISE_MEMBERS(Size, id, fixed_cost, capacity, handling_cost)
DEPOTWISE_MEMBERS(Site, id, name, location, status, fixed_cost, capacity, sizes, closing_cost, handling_cost,
                  product_cost, product_capacity)
DEPOTWISE_MEMBERS(Demand, quantity, price, shortage_cost)
DEPOTWISE_MEMBERS(DemandPoint, id, name, location, demands, single_source)
DEPOTWISE_MEMBERS(Link, from, to, cost, capacity, km, mode, tariff)
DEPOTWISE_MEMBERS(ServiceRule, within_km, share)
DEPOTWISE_MEMBERS(SupplyChain, products, suppliers, centers, customers, links, modes, tariffs, service,
                  min_open, max_open, budget)

DEPOTWISE_MEMBERS(Cut, constant, slopes)
DEPOTWISE_MEMBERS(BatchItem, position, scenario)
DEPOTWISE_MEMBERS(Batch, opening, linking, keep, cuts, until_failure, accuracy)
DEPOTWISE_MEMBERS(ScenarioAnswer, cost, cut)
DEPOTWISE_MEMBERS(AuditTally::Entry, position, cost, fill_rate)
DEPOTWISE_MEMBERS(AuditTally::ArcSums, quantity, charge)
DEPOTWISE_MEMBERS(AuditTally, entries, arcs, peak_throughput, capacity_values, checked, failed_position,
                  mean_scenario)

DEPOTWISE_MEMBERS(ScenarioShare, means, varying, probabilities, positions, ids, given_count)
DEPOTWISE_MEMBERS(RowsOrder, share, total, numbers)
DEPOTWISE_MEMBERS(ShareOrder, share, chain, scenarios, solver)
DEPOTWISE_MEMBERS(CallOrder, call, share, starts, work, ranges, seconds, threads)
DEPOTWISE_MEMBERS(StopOrder, call, deadline)
DEPOTWISE_MEMBERS(RankOrder, forget, body)
DEPOTWISE_MEMBERS(RankReply, call, interrupted, answers, tallies)

#undef DEPOTWISE_MEMBERS

template <class Stream>
void serialize(Stream&, DismissOrder&) {}

namespace {

template <class Message>
std::string bytes_of(const Message& message) {
  std::ostringstream bytes;
  cereal::BinaryOutputArchive{bytes}(message);
  return std::move(bytes).str();
}

template <class Message>
Message message_in(std::string bytes) {
  std::istringstream source(std::move(bytes));
  Message message;
  cereal::BinaryInputArchive{source}(message);
  return message;
}

}  // namespace

ScenarioShare ScenarioShare::of(const Scenarios& all, std::span<const std::size_t> chosen) {
  ScenarioShare share{.means = all.means_, .varying = all.varying_, .given_count = all.given_count_};
  for (const std::size_t s : chosen) {
    share.probabilities.push_back(all.probabilities_[s]);
    share.positions.push_back(all.positions_[s]);
    share.ids.push_back(all.ids_[s]);
  }
  return share;
}

Scenarios ScenarioShare::unpack(const SupplyChain& chain, std::vector<double> table) && {
  Scenarios scenarios;
  scenarios.quantities_ = Quantities(chain);
  scenarios.means_ = std::move(means);
  scenarios.varying_ = std::move(varying);
  scenarios.table_ = std::move(table);
  scenarios.probabilities_ = std::move(probabilities);
  scenarios.positions_ = std::move(positions);
  scenarios.ids_ = std::move(ids);
  scenarios.given_count_ = given_count;
  return scenarios;
}

std::string pack(const RankOrder& order) {
  return bytes_of(order);
}

std::string pack(const RankReply& reply) {
  return bytes_of(reply);
}

RankOrder unpack_order(std::string bytes) {
  return message_in<RankOrder>(std::move(bytes));
}

RankReply unpack_reply(std::string bytes) {
  return message_in<RankReply>(std::move(bytes));
}

}  // namespace depotwise
