#include "depotwise/server/jobs/queries.hpp"

#include <fmt/format.h>

#include <system_error>

#include "depotwise/server/jobs/child_process.hpp"
#include "depotwise/server/store/job.hpp"

namespace depotwise::server {
namespace {

constexpr double longest_query_seconds = 60;

std::string ask_child(const WorkerSettings& settings, Order order) try {
  const auto deadline = std::chrono::steady_clock::now() + in_milliseconds(longest_query_seconds);
  ChildProcess child;
  child.send(message_of(std::move(order)));
  while (!child.silent()) {
    for (auto& message : child.exchange(std::chrono::milliseconds(50))) {
      if (message.kind == MessageKind::output) return std::move(message.fields.at(0));
      if (message.kind == MessageKind::faults) throw InputError(faults_of(message));
    }
    if (child.memory_mb() > settings.memory_limit_mb) {
      throw QueryError(fmt::format("The solver needed more than {} MB of memory.", settings.memory_limit_mb));
    }
    if (std::chrono::steady_clock::now() > deadline) {
      throw QueryError(fmt::format("The solver needed more than {} seconds.", longest_query_seconds));
    }
  }
  throw QueryError("The solver died: " + child.end());
} catch (const std::system_error& error) {
  throw QueryError(error.what());
}

}  // namespace

std::string query_flows(const WorkerSettings& settings, std::string_view request, std::string_view result,
                        std::optional<std::size_t> scenario) {
  return ask_child(settings, {.verb = Order::Verb::flows,
                              .request = std::string(request),
                              .index = scenario,
                              .result = std::string(result)});
}

std::string query_scenarios(const WorkerSettings& settings, std::string_view request) {
  return ask_child(settings, {.verb = Order::Verb::scenarios, .request = std::string(request)});
}

}  // namespace depotwise::server
