// Labels, the conditions of a listing, and keeping a job.
#include "depotwise/core/model/diagnostics.hpp"
#include "depotwise/tests/store/stores.hpp"

namespace depotwise::server {
namespace {

class Catalogue : public EachStore {
 protected:
  JobPtr add(const std::string& name, Labels labels = {}, const std::string& owner = "ann") {
    return store->submit({.owner = owner, .name = name, .labels = std::move(labels)}).job;
  }

  std::string names(JobQuery query) {
    query.owner = "ann";
    std::string found;
    for (const JobPtr& job : store->list(query).jobs) found += job->name.value_or("?");
    return found;
  }
};
DEPOTWISE_ON_EACH_DATABASE(Catalogue);

TEST_P(Catalogue, ListsTheJobsThatMeetEveryCondition) {
  const JobPtr first = add("a", {{"region", "north"}, {"year", "2026"}});
  JobPtr second;
  do {
    if (second) store->remove("ann", second->id);
    second = add("b", {{"region", "süd' OR 1=1 --"}});
  } while (second->created_at == first->created_at);
  add("c", {{"region", "north"}, {"draft", ""}});
  add("d", {{"region", "north"}}, "bob");
  store->submit({.owner = "ann", .name = "e", .parent = first->id});
  EXPECT_EQ(names({.labels = {{"region", "north"}}}), "ca");
  EXPECT_EQ(names({.labels = {{"year"}, {"region", "north"}}}), "a");
  EXPECT_EQ(names({.labels = {{"region"}}}), "cba");
  EXPECT_EQ(names({.labels = {{"region", "süd' OR 1=1 --"}}}), "b");
  EXPECT_EQ(names({.labels = {{"draft", ""}}}), "c");
  EXPECT_EQ(names({.labels = {{"\xff", "\xff"}}}), "");
  EXPECT_EQ(names({.name = "b"}), "b");
  EXPECT_EQ(names({.parent = first->id}), "e");
  EXPECT_EQ(names({.parent = "\xff"}), "");
  EXPECT_EQ(names({.created_after = second->created_at}), "ecb");
  EXPECT_EQ(names({.created_before = second->created_at}), "a");
  const JobPage page = store->list({.owner = "ann", .limit = 1, .labels = {{"region", "north"}}});
  EXPECT_EQ(names({.cursor = page.next_cursor, .labels = {{"region", "north"}}}), "a");
}

TEST_P(Catalogue, LabelsChangeAsANewVersion) {
  const JobPtr job = add("a", {{"old", "1"}, {"same", "2"}});
  const JobChanges changes{.labels = {{"old", std::nullopt}, {"new", "3"}}};
  EXPECT_EQ(store->update("bob", job->id, changes), nullptr);
  const JobPtr changed = store->update("ann", job->id, changes, job->version);
  EXPECT_EQ(changed->labels, (Labels{{"new", "3"}, {"same", "2"}}));
  EXPECT_EQ(store->update("ann", job->id, changes)->version, job->version + 1);
  EXPECT_EQ(names({.labels = {{"old"}}}) + names({.labels = {{"new"}}}), "a");
  EXPECT_THROW(store->update("ann", job->id, {.keep = true}, job->version), VersionMismatch);
  EXPECT_THROW(store->remove("ann", job->id, job->version), VersionMismatch);
  EXPECT_THROW(store->update("ann", job->id, {.labels = {{"a b", "c"}}}), InputError);
  EXPECT_THAT(store->update("ann", job->id, {.clear_labels = true})->labels, testing::IsEmpty());
}

TEST_P(Catalogue, AKeptJobDoesNotAgeUntilItIsLetGo) {
  const std::string early = store->submit({.owner = "ann", .keep = true}).job->id;
  const std::string late = submit();
  EXPECT_EQ(store->find("ann", late)->expires_at, std::nullopt);
  finish(claim());
  finish(claim());
  const JobPtr ended = store->find("ann", late);
  EXPECT_EQ(ended->expires_at, ended->finished_at.value() + std::chrono::days(30));
  EXPECT_EQ(store->update("ann", late, {.labels = {{"a", "b"}}})->expires_at, ended->expires_at);
  EXPECT_EQ(store->update("ann", late, {.keep = true})->expires_at, std::nullopt);
  EXPECT_EQ(queue().purge(expired_term), 0);
  EXPECT_GE(store->update("ann", early, {.keep = false})->expires_at, ended->expires_at);
  EXPECT_EQ(queue().purge(expired_term), 1);
  EXPECT_NE(store->find("ann", late), nullptr);
}

TEST(Labels, AreRefusedIfMalformedOrTooMany) {
  EXPECT_NO_THROW(
      check_labels({{"erp.example/run_1-a", "Zürich 倉庫"}, {std::string(63, 'a'), std::string(255, 'b')}}));
  Labels many;
  for (int index = 0; index < 33; ++index) many[std::to_string(index)] = "";
  for (const Labels& bad : std::vector<Labels>{many,
                                               {{"", "a"}},
                                               {{"a=b", ""}},
                                               {{std::string(64, 'a'), ""}},
                                               {{"a", std::string(256, 'b')}},
                                               {{"a", "\n"}},
                                               {{"a", "\xff"}}}) {
    EXPECT_THROW(check_labels(bad), InputError);
  }
}

}  // namespace
}  // namespace depotwise::server
