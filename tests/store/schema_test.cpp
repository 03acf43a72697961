#include "depotwise/server/store/schema.hpp"

#include <fstream>

#include "depotwise/server/store/copy.hpp"
#include "depotwise/tests/store/stores.hpp"

namespace depotwise::server {
namespace {

using Migration = EachDatabase;
DEPOTWISE_ON_EACH_DATABASE(Migration);

auto refuses_with(const std::string& words) {
  return testing::ThrowsMessage<StoreError>(testing::HasSubstr(words));
}

std::vector<MigrationStep> future_steps(std::initializer_list<std::string_view> more) {
  std::vector<MigrationStep> steps(migrations().begin(), migrations().end());
  for (const std::string_view script : more) steps.push_back({script});
  return steps;
}

TEST_P(Migration, AppliesTheMissingStepsOnceAndKeepsTheJobs) {
  open_store(settings)->submit({});
  const auto steps =
      future_steps({"ALTER TABLE jobs ADD rank BIGINT DEFAULT 1", "UPDATE jobs SET rank = rank + 1"});
  const auto database = open_database(settings);
  migrate(*database, steps);
  migrate(*database, steps);
  EXPECT_EQ(database->session()->integer("SELECT rank FROM jobs"), 2);
}

TEST_P(Migration, AStepThatFailsLeavesTheStoreAsItWas) {
  const std::string id = open_store(settings)->submit({}).job->id;
  EXPECT_THROW(migrate(*open_database(settings), future_steps({"DELETE FROM jobs", "NOT SQL"})), StoreError);
  EXPECT_NE(open_store(settings)->find("", id), nullptr);
}

TEST_P(Migration, ANewerFormatIsRefused) {
  migrate(*open_database(settings), future_steps({"SELECT 1"}));
  EXPECT_THAT([&] { open_store(settings); }, refuses_with("from a newer release of depotwise"));
}

TEST(PostgresStore, NodesThatStartTogetherMigrateOnce) {
  const StoreSettings settings{.location = empty_postgres(), .timeout_seconds = 60};
  on_threads(8, [&] { EXPECT_NO_THROW(open_store(settings)->submit({})); });
  EXPECT_EQ(open_store(settings)->counts().queued, 8);
}

TEST(PostgresStore, ANodeIsNotReadyOnceAnotherHasMigratedPastIt) {
  const StoreSettings settings{.location = empty_postgres(), .timeout_seconds = 60};
  const auto store = open_store(settings);
  migrate(*open_database(settings), future_steps({"SELECT 1"}));
  EXPECT_THROW(store->check(), StoreUnavailable);
}

TEST(PostgresStore, NeverRepeatsThePassword) {
  const std::string url = "postgresql://ann:hunter2@%2Fnowhere:5/jobs";
  EXPECT_EQ(open_database({.location = url})->description(), "postgresql://ann@/nowhere:5/jobs");
  for (const std::string& bad :
       {url, url + "?colour=red", std::string("postgresql://ann:a@hunter2@%2Fnowhere/jobs")}) {
    EXPECT_THAT([&] { open_store({.location = bad}); },
                testing::ThrowsMessage<StoreError>(testing::Not(testing::HasSubstr("hunter2"))));
  }
}

TEST(SqliteStore, RefusesWhatItCannotSafelyUse) {
  const ScratchFolder folder;
  const auto holder = open_store({.location = folder / "held.db"});
  EXPECT_THAT([&] { open_store({.location = folder / "./held.db"}); },
              refuses_with("in use by another process"));
  std::ofstream(folder / "notes.txt") << std::string(1000, 'x');
  EXPECT_THAT([&] { open_store({.location = folder / "notes.txt"}); }, refuses_with("not a database"));
  open_database({.location = folder / "other.db"})->session()->script("CREATE TABLE recipes (name TEXT)");
  EXPECT_THAT([&] { open_store({.location = folder / "other.db"}); }, refuses_with("not a depotwise store"));
  EXPECT_THAT([&] { open_store({.location = folder / "."}); }, refuses_with("is a folder"));
  EXPECT_THAT([&] { open_store({.location = "mysql://host/jobs"}); }, refuses_with("not a mysql:// URL"));
}

TEST(SqliteStore, KeepsRoomOnItsDiskForTheJobsThatItHas) {
  const ScratchFolder folder;
  const auto database = open_database({.location = folder / "jobs.db"});
  migrate(*database);
  EXPECT_NO_THROW(database->require_room(1000));
  EXPECT_THROW(database->require_room(std::filesystem::space(folder / ".").capacity / 2), StoreUnavailable);
}

TEST(CopyStore, CarriesOverJobsKeysCheckpointsAndWebhooks) {
  const ScratchFolder folder;
  const std::string file = folder / "jobs.db";
  const std::string url = empty_postgres();
  const Submission keyed{.name = "first",
                         .request = "\xff\xfe",
                         .idempotency_key = "k",
                         .webhook_url = "http://a/",
                         .labels = {{"a", "b"}}};
  auto source = open_store({.location = file});
  const std::string ended = source->submit(keyed).job->id;
  source->queue().finish(source->queue().claim(long_term)->lease, {}, "result", JobState::succeeded);
  const std::string large(100'000, 'r');
  const std::string running = source->submit({.request = large}).job->id;
  const std::string rerun = source->submit({.request = large + "!", .parent = running}).job->id;
  source->queue().renew(source->queue().claim(long_term)->lease, long_term,
                        {.checkpoint = Checkpoint{"plan", 0.1}});
  const std::string json = source->find("", ended)->json;
  EXPECT_THAT([&] { copy_store(file, url); }, refuses_with("in use"));
  source.reset();

  EXPECT_EQ(copy_store(file, url), 3);
  EXPECT_THAT([&] { copy_store(file, url); }, refuses_with("already holds jobs"));
  const auto target = open_store({.location = url, .timeout_seconds = 60});
  EXPECT_EQ(target->submit(keyed).job->json, json);
  EXPECT_EQ(target->request("", ended), "\xff\xfe");
  EXPECT_TRUE(target->request("", rerun) == large + "!");
  EXPECT_EQ(target->list({.labels = {{"a", "b"}}}).jobs.at(0)->id, ended);
  EXPECT_EQ(target->result("", ended), "result");
  EXPECT_EQ(target->outbox().claim(long_term).value().url, "http://a/");
  EXPECT_EQ(target->queue().reclaim(10), 1);
  EXPECT_EQ(target->queue().claim(long_term).value().checkpoint.value().objective, 0.1);
  const std::string newest = target->submit({}).job->id;
  EXPECT_EQ(target->list({}).jobs.at(0)->id, newest);
}

}  // namespace
}  // namespace depotwise::server
