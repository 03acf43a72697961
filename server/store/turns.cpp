#include "depotwise/server/store/turns.hpp"

#include <algorithm>

namespace depotwise::server {
namespace {

std::int64_t waiting_tasks_of(sql::Session& session, const std::string& owner) {
  return *session.integer("SELECT count(*) FROM tasks WHERE owner = $1 AND leased_until IS NULL", owner);
}

/// For each of an owner's jobs, which come oldest first, how many of that owner's tasks wait before it.
std::vector<std::int64_t> own_tasks_ahead(sql::Session& session, const std::vector<Job*>& jobs) {
  const Job& oldest = *jobs.front();
  const std::int64_t before_all =
      *session.integer("SELECT count(*) FROM tasks WHERE owner = $1 AND leased_until IS NULL AND job < $2",
                       oldest.owner, oldest.number);
  if (jobs.size() == 1) return {before_all};
  const auto among = session.run(
      "SELECT job FROM tasks WHERE owner = $1 AND leased_until IS NULL AND job BETWEEN $2 AND $3 ORDER BY "
      "job",
      oldest.owner, oldest.number, jobs.back()->number);
  std::vector<std::int64_t> counts;
  for (const Job* job : jobs) {
    const auto own = std::ranges::lower_bound(among, job->number, {},
                                              [](const sql::Row& row) { return row[0].integer(); });
    counts.push_back(before_all + (own - among.begin()));
  }
  return counts;
}

}  // namespace

std::vector<std::string> owners_in_turn(sql::Session& session) {
  auto rows = session.run(
      "SELECT name, served, (SELECT job FROM tasks WHERE owner = name AND leased_until IS NULL ORDER BY job "
      "LIMIT 1) FROM owners");
  std::erase_if(rows, [](const sql::Row& row) { return row[2].null(); });
  std::ranges::sort(rows, {},
                    [](const sql::Row& row) { return std::pair(row[1].integer(), row[2].integer()); });
  std::vector<std::string> owners;
  for (auto& row : rows) owners.push_back(*row[0].take());
  return owners;
}

void serve_last(Transaction& transaction, const std::string& owner) {
  // An owner that is last already is not written to, so its claims do not wait for one another.
  transaction->run(
      "UPDATE owners SET served = (SELECT max(served) + 1 FROM owners) "
      "WHERE name = $1 AND served <= (SELECT max(served) FROM owners WHERE name <> $1)",
      owner);
}

void serve_first(Transaction& transaction, const std::string& owner) {
  transaction->run("UPDATE owners SET served = -1 WHERE name = $1", owner);
}

void place_in_queue(sql::Session& session, std::span<Job> jobs) {
  std::vector<Job*> queued;
  for (Job& job : jobs) {
    if (job.state == JobState::queued) queued.push_back(&job);
  }
  if (queued.empty()) return;
  std::ranges::reverse(queued);
  const std::vector<std::int64_t> rounds = own_tasks_ahead(session, queued);
  for (std::size_t index = 0; index < queued.size(); ++index)
    queued[index]->queue_position = rounds[index] + 1;
  // Each other owner is served once in each round before the job's, and in that one too if it comes first.
  bool comes_first = true;
  for (const std::string& owner : owners_in_turn(session)) {
    if (owner == queued.front()->owner) {
      comes_first = false;
      continue;
    }
    const std::int64_t waiting = waiting_tasks_of(session, owner);
    for (std::size_t index = 0; index < queued.size(); ++index) {
      *queued[index]->queue_position += std::min(waiting, rounds[index] + (comes_first ? 1 : 0));
    }
  }
}

}  // namespace depotwise::server
