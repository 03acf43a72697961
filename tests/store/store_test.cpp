#include "depotwise/tests/store/stores.hpp"

namespace depotwise::server {
namespace {

using Outcome = Admission::Outcome;
using StoreContract = EachStore;
DEPOTWISE_ON_EACH_DATABASE(StoreContract);

TEST_P(StoreContract, KeepsAJobByteForByteAcrossARestart) {
  const std::string awkward("\xff\xfe{\0'); DROP TABLE jobs; --", 27);
  const std::string request = awkward + std::string(3'000'000, 'x');
  const JobPtr job =
      store->submit({.owner = "ann", .name = awkward, .request = request, .idempotency_key = awkward}).job;
  reopen();
  const JobPtr found = store->find("ann", job->id);
  EXPECT_EQ(found->name, awkward);
  EXPECT_EQ(found->json, job->json);
  EXPECT_EQ(found->state, JobState::queued);
  EXPECT_EQ(found->version, 1);
  EXPECT_LT(std::chrono::abs(found->created_at - std::chrono::system_clock::now()), 10min);
  EXPECT_TRUE(store->request("ann", job->id) == request);
  EXPECT_EQ(store->result("ann", job->id), std::nullopt);
}

TEST_P(StoreContract, AJobDoesNotExistForOtherOwners) {
  const std::string id = submit();
  finish(claim());
  for (const auto& [owner, wanted] : std::vector<std::pair<std::string, std::string>>{
           {"bob", id}, {"", id}, {"ann", new_job_id()}, {"ann", "\xff'"}, {"ann", ""}}) {
    EXPECT_EQ(store->peek(owner, wanted), nullptr);
    EXPECT_EQ(store->find(owner, wanted), nullptr);
    EXPECT_EQ(store->request(owner, wanted), std::nullopt);
    EXPECT_EQ(store->result(owner, wanted), std::nullopt);
    EXPECT_EQ(store->cancel(owner, wanted), nullptr);
    EXPECT_FALSE(store->remove(owner, wanted));
  }
  EXPECT_THAT(store->list({.owner = "bob"}).jobs, testing::IsEmpty());
  EXPECT_EQ(store->result("ann", id), "done");
}

TEST_P(StoreContract, AnIdempotencyKeyNamesOneJobForEachOwner) {
  Submission submission{.owner = "ann", .idempotency_key = "k", .body_hash = "1", .max_queued_for_owner = 1};
  const JobPtr first = store->submit(submission).job;
  const Admission again = store->submit(submission);
  EXPECT_EQ(again.outcome, Outcome::repeated);
  EXPECT_EQ(again.job->id, first->id);
  submission.body_hash = "2";
  EXPECT_EQ(store->submit(submission).outcome, Outcome::key_reused);
  store->remove("ann", first->id);
  EXPECT_EQ(store->submit(submission).outcome, Outcome::created);
  submission.owner = "bob";
  EXPECT_EQ(store->submit(submission).outcome, Outcome::created);
}

TEST_P(StoreContract, KeysAndQuotasAreExactUnderARace) {
  on_threads(6, [&] {
    store->submit({.owner = "ann", .idempotency_key = "k"});
    for (int job = 0; job < 3; ++job) store->submit({.owner = "bob", .max_queued_for_owner = 5});
  });
  EXPECT_EQ(store->list({.owner = "ann"}).jobs.size(), 1);
  EXPECT_EQ(store->list({.owner = "bob"}).jobs.size(), 5);
}

TEST_P(StoreContract, OnlyQueuedJobsCountAgainstALimit) {
  submit();
  EXPECT_EQ(store->submit({.owner = "bob", .max_queued = 1}).outcome, Outcome::queue_full);
  EXPECT_EQ(store->submit({.owner = "ann", .max_queued_for_owner = 1}).outcome, Outcome::quota_exceeded);
  claim();
  EXPECT_EQ(store->submit({.owner = "ann", .max_queued = 1, .max_queued_for_owner = 1}).outcome,
            Outcome::created);
}

TEST_P(StoreContract, PagesRunNewestFirstWhateverArrivesMeanwhile) {
  std::vector<std::string> submitted;
  for (int job = 0; job < 6; ++job) submitted.insert(submitted.begin(), submit());
  std::vector<std::string> listed;
  JobQuery query{.owner = "ann", .limit = 2};
  int pages = 0;
  do {
    const JobPage page = store->list(query);
    for (const auto& job : page.jobs) listed.push_back(job->id);
    query.cursor = page.next_cursor;
    submit();
    ++pages;
  } while (query.cursor);
  EXPECT_EQ(listed, submitted);
  EXPECT_EQ(pages, 3);
  claim();
  const JobPage running = store->list({.owner = "ann", .state = JobState::running});
  ASSERT_EQ(running.jobs.size(), 1);
  EXPECT_EQ(running.jobs[0]->id, submitted.back());
}

TEST_P(StoreContract, CancellingAQueuedJobEndsItWithNoResult) {
  const std::string id = submit();
  const JobPtr cancelled = store->cancel("ann", id);
  EXPECT_EQ(cancelled->state, JobState::cancelled);
  EXPECT_FALSE(cancelled->has_result);
  EXPECT_TRUE(cancelled->finished_at);
  EXPECT_FALSE(queue().claim(long_term));
  EXPECT_EQ(store->cancel("ann", id)->version, cancelled->version);
}

TEST_P(StoreContract, AWatcherOnAnyNodeHearsOfEachChange) {
  const auto other = store->shared() ? open_store(settings) : nullptr;
  Store& node = other ? *other : *store;
  const std::string id = submit();
  std::atomic<bool> heard = false;
  const Subscription watch = node.watch(id, [&] { heard = true; });
  const auto hears_of = [&](const auto& change) {
    heard = false;
    change();
    return eventually([&] { return heard.load(); });
  };
  std::optional<Task> task;
  EXPECT_TRUE(hears_of([&] { task = claim(); }));
  EXPECT_TRUE(hears_of([&] { queue().renew(task->lease, long_term, {.progress = R"({"generation":7})"}); }));
  EXPECT_THAT(node.find("ann", id)->json, testing::HasSubstr(R"("progress":{"generation":7})"));
  EXPECT_TRUE(hears_of([&] { finish(*task); }));
  EXPECT_EQ(node.find("ann", id)->version, 4);
  EXPECT_TRUE(hears_of([&] { store->remove("ann", id); }));
  EXPECT_EQ(node.find("ann", id), nullptr);
}

TEST_P(StoreContract, APollIsNeverOlderThanAnEarlierRead) {
  const std::string id = submit();
  const Task task = claim();
  std::atomic<bool> done = false;
  const std::jthread writer([&] {
    for (int write = 0; write < 100; ++write) queue().renew(task.lease, long_term, {.progress = "{}"});
    done = true;
  });
  while (!done) {
    const std::int64_t listed = store->list({.owner = "ann"}).jobs.at(0)->version;
    ASSERT_GE(store->find("ann", id)->version, listed);
    std::this_thread::sleep_for(100us);
  }
  EXPECT_EQ(store->peek("ann", id) != nullptr, !store->shared());
}

TEST_P(StoreContract, CountsJobsByState) {
  for (int job = 0; job < 6; ++job) submit();
  finish(claim());
  queue().fail(claim().lease, {}, {"code", "message"});
  claim();
  store->cancel("ann", submit());
  const StoreCounts counts = store->counts();
  EXPECT_THAT((std::vector{counts.queued, counts.running, counts.succeeded, counts.failed, counts.cancelled,
                           counts.waiting_tasks, counts.pending_webhooks, counts.running_tasks}),
              testing::ElementsAre(3, 1, 1, 1, 1, 3, 0, 1));
  EXPECT_NO_THROW(store->check());
  EXPECT_EQ(store->counts().waiting_tasks + store->counts().running, 4) << "a check leaves nothing";
}

TEST_P(StoreContract, AWebhookIsOwedFromTheEndOfItsJobUntilItIsSettled) {
  const std::string id = store->submit({.owner = "ann", .webhook_url = "http://receiver/"}).job->id;
  EXPECT_FALSE(store->outbox().claim(long_term));
  finish(claim());
  reopen();
  Outbox& outbox = store->outbox();
  const Delivery abandoned = outbox.claim(expired_term).value();
  EXPECT_EQ(abandoned.url, "http://receiver/");
  EXPECT_EQ(abandoned.job->json, store->find("ann", id)->json);
  const Delivery second = outbox.claim(long_term).value();
  outbox.postpone(abandoned, expired_term, "stale");
  EXPECT_FALSE(outbox.claim(long_term));
  outbox.postpone(second, expired_term, "refused");
  EXPECT_EQ(store->find("ann", id)->webhook.value().last_error, "refused");
  EXPECT_EQ(outbox.claim(expired_term).value().attempt, 3);
  EXPECT_EQ(queue().purge(expired_term), 0);
  outbox.settle(second);
  EXPECT_EQ(store->find("ann", id)->webhook.value().state, "delivered");
  EXPECT_FALSE(outbox.claim(long_term));
  EXPECT_EQ(queue().purge(expired_term), 1);
}

TEST_P(StoreContract, RetentionRemovesOnlyJobsThatEndedLongAgo) {
  const std::string ended = submit();
  const std::string waiting = submit();
  finish(claim());
  EXPECT_EQ(queue().purge(1h), 0);
  EXPECT_EQ(queue().purge(expired_term), 1);
  EXPECT_EQ(store->find("ann", ended), nullptr);
  EXPECT_NE(store->find("ann", waiting), nullptr);
  store.reset();
  EXPECT_EQ(open_database(settings)->session()->integer("SELECT count(*) FROM documents"), 1);
}

TEST(JobCache, ForgetsOldJobsAndNeverRevivesARemovedOne) {
  JobCache cache(2);
  const auto job = std::make_shared<const Job>();
  for (const char* id : {"a", "b", "c"}) cache.set(id, job);
  cache.set("a", nullptr);
  EXPECT_EQ(cache.get("a"), nullptr);
  EXPECT_EQ(cache.get("b"), job);
  cache.set("d", job);
  EXPECT_EQ(cache.get("a"), nullptr);
  EXPECT_EQ(cache.get("b"), nullptr);
  EXPECT_EQ(cache.get("c"), job);
}

TEST(Job, TimesAreWrittenInUtcWithMilliseconds) {
  EXPECT_EQ(rfc3339(Timestamp(1'744'536'600'005ms)), "2025-04-13T09:30:00.005Z");
}

}  // namespace
}  // namespace depotwise::server
