#include <map>
#include <mutex>
#include <random>

#include "depotwise/tests/store/stores.hpp"

namespace depotwise::server {
namespace {

using QueueContract = EachStore;
DEPOTWISE_ON_EACH_DATABASE(QueueContract);

Report plan_worth(int objective) {
  return {.checkpoint = Checkpoint{"{\"objective\":" + std::to_string(objective) + "}", 1.0 * objective}};
}

TEST_P(QueueContract, EachJobIsClaimedOnce) {
  std::vector<std::string> submitted(40);
  for (auto& id : submitted) id = submit();
  std::mutex mutex;
  std::vector<std::string> claimed;
  on_threads(6, [&] {
    while (const auto task = queue().claim(long_term)) {
      EXPECT_TRUE(finish(*task));
      const std::lock_guard lock(mutex);
      claimed.push_back(task->lease.job_id);
    }
  });
  EXPECT_THAT(claimed, testing::UnorderedElementsAreArray(submitted));
}

TEST_P(QueueContract, OwnersTakeTurns) {
  for (const char* job : {"a1", "a2", "a3", "a4", "a5"}) submit("ann", job);
  std::string order = claim().request;
  for (const char* job : {"b1", "b2"}) submit("bob", job);
  submit("cy", "c1");
  while (const auto task = try_claim()) order += " " + task->request;
  EXPECT_EQ(order, "a1 a2 b1 c1 a3 b2 a4 a5");
}

TEST_P(QueueContract, NoOwnerStartsMoreThanTwoJobsWhileAnotherWaits) {
  std::mt19937 random(7);
  const std::vector<std::string> owners{"ann", "ann", "ann", "ann", "bob", "bob", "cy"};
  std::map<std::string, int> waiting;
  std::map<std::string, std::map<std::string, int>> passed_by;
  std::vector<Task> running;
  for (int step = 0; step < 300; ++step) {
    if (random() % 100 < (step % 100 < 50 ? 70U : 25U)) {
      const std::string& owner = owners[random() % owners.size()];
      submit(owner, owner);
      ++waiting[owner];
    } else if (auto task = try_claim()) {
      const std::string served = task->request;
      --waiting[served];
      passed_by[served].clear();
      for (const auto& [owner, jobs] : waiting) {
        if (jobs > 0 && owner != served) {
          ASSERT_LE(++passed_by[owner][served], 2) << "step " << step;
        }
      }
      running.push_back(std::move(*task));
      if (running.size() < 3) continue;
      std::swap(running[random() % running.size()], running.back());
      finish(running.back());
      running.pop_back();
    }
  }
}

TEST_P(QueueContract, ManyStudiesInPartsDelayAnotherOwnerByOneTask) {
  for (int study = 0; study < 10; ++study) submit();
  for (const Task& study : {claim(), claim(), claim(), claim()}) queue().split(study.lease, 20);
  for (int part = 0; part < 7; ++part) finish(claim());
  const JobPtr other = store->submit({.owner = "bob"}).job;
  EXPECT_EQ(other->queue_position, 2);
  claim();
  EXPECT_EQ(claim().lease.job_id, other->id);
}

TEST_P(QueueContract, JobsStartInTheOrderOfTheirPlaces) {
  std::mt19937 random(5);
  const std::vector<std::string> owners{"ann", "ann", "ann", "bob", "bob", "cy"};
  std::map<std::string, std::string> waiting;
  for (int round = 0; round < 4; ++round) {
    for (int job = 0; job < 9; ++job) {
      const std::string& owner = owners[random() % owners.size()];
      waiting[submit(owner)] = owner;
    }
    std::map<std::string, std::int64_t> places;
    for (const auto& [id, owner] : waiting) places[id] = store->find(owner, id)->queue_position.value();
    for (const JobPtr& job : store->list({.owner = "ann", .state = JobState::queued}).jobs) {
      EXPECT_EQ(job->queue_position, places[job->id]);
    }
    for (int place = 1; place <= 7; ++place) {
      const std::string id = claim().lease.job_id;
      EXPECT_EQ(places[id], place);
      EXPECT_EQ(store->find(waiting.extract(id).mapped(), id)->queue_position, std::nullopt);
    }
  }
}

TEST_P(QueueContract, AnOwnerRunsNoMoreJobsThanItsCapEvenUnderARace) {
  for (const char* owner : {"ann", "bob", ""}) {
    for (int job = 0; job < 4; ++job) submit(owner);
  }
  on_threads(6, [&] {
    while (queue().claim(long_term, 2)) {
    }
  });
  const auto running = [&](const char* owner) {
    return store->list({.owner = owner, .state = JobState::running}).jobs;
  };
  EXPECT_THAT((std::vector{running("ann").size(), running("bob").size(), running("").size()}),
              testing::ElementsAre(2, 2, 4));
  store->remove("ann", running("ann").at(0)->id);
  queue().split(queue().claim(long_term, 2).value().lease, 2);
  EXPECT_EQ(queue().claim(long_term, 2).value().kind, TaskKind::part);
  EXPECT_EQ(queue().claim(long_term, 2).value().kind, TaskKind::part);
  EXPECT_FALSE(queue().claim(long_term, 2));
}

TEST_P(QueueContract, AWorkerThatLostItsLeaseCanChangeNothing) {
  const std::string id = submit();
  const Task stale = claim(expired_term);
  const auto is_fenced = [&] {
    const std::int64_t version = store->find("ann", id)->version;
    const Report report{.progress = "{}"};
    return queue().renew(stale.lease, long_term, report) == Standing::lost && !finish(stale, "stale") &&
           !queue().fail(stale.lease, report, {}) && !queue().release(stale.lease, report) &&
           !queue().crash(stale.lease, report, "", 1) && !queue().split(stale.lease, 2) &&
           store->find("ann", id)->version == version;
  };
  EXPECT_EQ(queue().reclaim(10), 1);
  EXPECT_EQ(state_of(id), JobState::queued);
  EXPECT_TRUE(is_fenced());
  const Task fresh = claim();
  EXPECT_TRUE(is_fenced());
  EXPECT_TRUE(finish(fresh, "fresh"));
  EXPECT_TRUE(is_fenced());
  EXPECT_FALSE(finish(fresh, "twice"));
  EXPECT_EQ(store->result("ann", id), "fresh");
}

TEST_P(QueueContract, AVeryLongProgressLosesItsListOfSites) {
  const std::string id = submit();
  const std::string sites = R"({"objective":1,"open":[")" + std::string(1'000'000, 'x') + R"("]})";
  queue().renew(claim().lease, long_term, {.progress = sites});
  EXPECT_EQ(store->find("ann", id)->progress, R"({"objective":1,"open":null})");
}

TEST_P(QueueContract, ARenewedLeaseIsNotReclaimed) {
  submit();
  EXPECT_EQ(queue().renew(claim(expired_term).lease, long_term), Standing::held);
  EXPECT_EQ(queue().reclaim(10), 0);
  reopen();
  EXPECT_EQ(queue().reclaim(10), store->shared() ? 0 : 1) << "only a shared store's worker can outlive us";
}

TEST_P(QueueContract, ANewAttemptGetsTheBestCheckpoint) {
  const std::string id = submit();
  const Task first = claim();
  EXPECT_FALSE(first.checkpoint);
  for (const int objective : {9, -5, 7}) queue().renew(first.lease, long_term, plan_worth(objective));
  queue().release(first.lease, {});
  const Task second = claim();
  EXPECT_EQ(second.lease.attempt, 2);
  EXPECT_EQ(store->find("ann", id)->attempts, 2);
  EXPECT_EQ(second.checkpoint.value().objective, -5);
  queue().release(second.lease, {});
  EXPECT_EQ(store->cancel("ann", id)->result_status, "feasible");
  EXPECT_EQ(store->result("ann", id), R"({"objective":-5})");
}

TEST_P(QueueContract, CrashesAndInterruptionsHaveSeparateLimits) {
  const std::string crashing = submit();
  queue().release(claim().lease, {});
  claim(expired_term);
  queue().reclaim(2);
  queue().crash(claim().lease, {}, "first", 2);
  EXPECT_EQ(state_of(crashing), JobState::queued);
  queue().crash(claim().lease, {}, "second", 2);
  EXPECT_EQ(store->find("ann", crashing)->error.value().message, "The solver died on attempt 2 of 2: second");

  const std::string interrupted = submit();
  for (const JobState state : {JobState::queued, JobState::failed}) {
    claim(expired_term);
    queue().reclaim(2);
    EXPECT_EQ(state_of(interrupted), state);
  }
  EXPECT_EQ(store->find("ann", interrupted)->error.value().code, "worker_lost");
}

TEST_P(QueueContract, ACancelledJobEndsEvenIfItsWorkerVanishes) {
  const std::string id = submit();
  const Task task = claim();
  std::atomic<bool> told = false;
  const Subscription watch = queue().watch_stop(task.lease, [&] { told = true; });
  EXPECT_EQ(store->cancel("ann", id)->state, JobState::running);
  EXPECT_TRUE(eventually([&] { return told.load(); }));
  EXPECT_EQ(queue().renew(task.lease, expired_term, plan_worth(3)), Standing::cancelled);
  queue().reclaim(10);
  EXPECT_EQ(state_of(id), JobState::cancelled);
  EXPECT_EQ(store->result("ann", id), R"({"objective":3})");
}

TEST_P(QueueContract, RemovingAJobTakesItFromItsWorker) {
  const std::string id = submit();
  const Task task = claim();
  EXPECT_TRUE(store->remove("ann", id));
  submit();
  claim();
  EXPECT_EQ(queue().renew(task.lease, long_term), Standing::lost);
}

TEST_P(QueueContract, PartsRunSideBySideAndAreMergedFirst) {
  const std::string id = submit("ann", "study");
  queue().split(claim().lease, 3);
  const std::vector parts{claim(), claim(), claim()};
  submit("bob");
  finish(parts[2], "c");
  queue().renew(parts[0].lease, long_term, plan_worth(4));
  queue().renew(parts[1].lease, long_term, {.progress = R"({"objective":8})"});
  EXPECT_EQ(
      store->find("ann", id)->progress,
      R"({"objective":4,"open":null,"lower_bound":null,"gap":null,"step":{"name":"parts","done":1,"total":3}})");
  finish(parts[0], "a");
  finish(parts[1], "");
  const Task merge = claim();
  EXPECT_EQ(parts[1].kind, TaskKind::part);
  EXPECT_EQ(merge.kind, TaskKind::merge);
  EXPECT_EQ(merge.request, "study");
  EXPECT_THAT(merge.outputs, testing::ElementsAre("a", "", "c"));
  EXPECT_EQ(state_of(id), JobState::running);
  finish(merge, "abc");
  EXPECT_EQ(store->result("ann", id), "abc");
}

TEST_P(QueueContract, CancellingAJobInPartsMergesThoseThatRan) {
  const std::string id = submit();
  queue().split(claim().lease, 3);
  const Task part = claim();
  store->cancel("ann", id);
  EXPECT_FALSE(queue().claim(long_term));
  finish(part, "a");
  const Task merge = claim();
  EXPECT_TRUE(merge.cancelled);
  EXPECT_THAT(merge.outputs, testing::ElementsAre("a", "", ""));
}

TEST_P(QueueContract, APartThatFailsFailsItsJob) {
  const std::string id = submit();
  queue().split(claim().lease, 3);
  const std::vector parts{claim(), claim()};
  queue().fail(parts[0].lease, {}, {"code", "message"});
  EXPECT_EQ(state_of(id), JobState::failed);
  EXPECT_FALSE(finish(parts[1]));
  EXPECT_FALSE(queue().claim(long_term));
}

}  // namespace
}  // namespace depotwise::server
