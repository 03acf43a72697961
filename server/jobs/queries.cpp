#include "depotwise/server/jobs/queries.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <system_error>

namespace depotwise::server {

Query::Query(const WorkerSettings& settings, Order order) try : memory_limit_mb_(settings.memory_limit_mb) {
  child_.send(message_of(std::move(order)));
} catch (const std::system_error& error) {
  throw QueryError(error.what());
}

bool Query::read(std::string& answer) {
  constexpr std::chrono::seconds longest_silence(60);
  const auto started = std::chrono::steady_clock::now();
  const std::vector<Message> messages = child_.exchange(std::chrono::milliseconds(20));
  silence_ += std::chrono::steady_clock::now() - started;
  for (const Message& message : messages) {
    if (message.kind == MessageKind::faults) throw InputError(faults_of(message));
    answer += message.fields.at(0);
    if (message.kind == MessageKind::output) return false;
    silence_ = {};
  }
  if (child_.silent()) throw QueryError("The solver died: " + child_.end());
  memory_mb_ = std::max(memory_mb_, child_.memory_mb());
  if (memory_mb_ > memory_limit_mb_)
    throw QueryError(fmt::format("The solver needed more than {} MB of memory.", memory_limit_mb_));
  if (silence_ > longest_silence)
    throw QueryError(fmt::format("The solver needed more than {} seconds.", longest_silence.count()));
  return true;
}

}  // namespace depotwise::server
