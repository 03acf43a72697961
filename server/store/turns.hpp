// The order of the queue. Owners take turns, one task each, and an owner's own tasks go oldest job first.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "depotwise/server/store/database.hpp"

namespace depotwise::server {

/// The owners that have a task waiting, in the order in which they are to be served.
std::vector<std::string> owners_in_turn(sql::Session& session);

/// Sends the owner to the back of the line, or brings it to the front.
void serve_last(Transaction& transaction, const std::string& owner);
void serve_first(Transaction& transaction, const std::string& owner);

/// Gives each queued job its `queue_position`. The jobs are of one owner, newest first.
void place_in_queue(sql::Session& session, std::span<Job> jobs);

}  // namespace depotwise::server
