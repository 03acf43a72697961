// What a server and its child say to each other over a pair of pipes. Both ends are the same binary, so the
// format is private and may change freely.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "depotwise/api/queries.hpp"
#include "depotwise/core/model/diagnostics.hpp"

namespace depotwise::server {

enum class MessageKind : char {
  // To the child.
  order = 'O',  ///< See Order.
  stop = 'S',   ///< End with the best plan so far.
  // From the child.
  size = 'Z',        ///< The lanes × products × scenarios that it is about to solve.
  memory = 'M',      ///< Its own megabytes, if a launcher hides it from the server.
  received = 'A',    ///< The bytes that it has just read, if a launcher forwards them.
  time_limit = 'T',  ///< The seconds within which it means to end.
  progress = 'P',    ///< A JSON object.
  checkpoint = 'C',  ///< A result and its objective.
  piece = 'D',       ///< The next bytes of the answer to a query, whose `output` has the last of them.
  // From the child, and its last.
  output = 'R',  ///< What was ordered and, of a solve, a field that is empty unless it found no plan in time.
  split = 'X',   ///< The number of parts that the job should be run as.
  faults = 'F',  ///< What is wrong with the order.
};

struct Message {
  MessageKind kind = MessageKind::stop;
  std::vector<std::string> fields;
};

std::string encode(const Message& message);

/// Cuts a stream of bytes into messages.
class MessageReader {
 public:
  void feed(std::string_view bytes) { buffer_.append(bytes); }
  /// Nothing until a whole message has arrived.
  std::optional<Message> next();

 private:
  std::string buffer_;
};

struct Order {
  /// Those from `flows` on are queries.
  enum class Verb { solve, solve_or_split, solve_part, merge, flows, flows_csv, scenarios };

  Verb verb = Verb::solve;
  std::string request;
  std::optional<std::size_t> index;  ///< The part.
  std::size_t threads = 0;
  std::size_t memory_bytes = 0;
  double time_limit_seconds = 0;
  bool stopped = false;              ///< As if `stop` had come first.
  std::string result;                ///< To resume from, or to take the flows' plan from. May be empty.
  std::vector<std::string> outputs;  ///< To merge.
  api::FlowsQuery flows;
};

Message message_of(Order order);
Order order_of(Message message);

Message message_of(const std::vector<Fault>& faults);
std::vector<Fault> faults_of(const Message& message);

}  // namespace depotwise::server
