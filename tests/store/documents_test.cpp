#include "depotwise/server/store/documents.hpp"

#include <map>
#include <nlohmann/json.hpp>
#include <random>

#include "depotwise/server/store/compression.hpp"
#include "depotwise/tests/store/stores.hpp"

namespace depotwise::server {
namespace {

/// As a planner's tools might write it: indented, its keys out of order, its costs with two decimals.
std::string network_text(std::size_t customers, unsigned seed = 1) {
  std::mt19937 random(seed);
  std::string text = "{\n  \"name\": \"a \\\"{[quoted\\\\\",\n  \"customers\": [";
  for (std::size_t index = 0; index < customers; ++index) {
    text.append(index > 0 ? ",\n" : "\n").append(R"(    {"id": "K)").append(std::to_string(random()));
    text.append(R"(", "demand": )").append(std::to_string(random() % 9000)).append(".");
    text.append(std::to_string(random() % 10)).append("0}");
  }
  return text + "]\n}";
}

/// As a rerun's request is written, with one customer gone and the demand of another changed.
std::string changed_text(const std::string& text, std::size_t customer) {
  auto tree = nlohmann::json::parse(text);
  tree["customers"].erase(customer);
  tree["customers"][2 * customer]["demand"] = customer;
  return tree.dump();
}

class Documents : public EachStore {
 protected:
  std::string rerun(const std::string& parent, const std::string& request) {
    return store->submit({.owner = "ann", .request = request, .parent = parent}).job->id;
  }

  std::int64_t ask(const char* statement) {
    store.reset();
    const auto answer = open_database(settings)->session()->integer(statement);
    reopen();
    return answer.value_or(0);
  }

  std::int64_t stored_bytes() {
    return ask(
        "SELECT sum(length(bytes)) FROM (SELECT bytes FROM pieces UNION ALL SELECT bytes FROM documents) a");
  }
};
DEPOTWISE_ON_EACH_DATABASE(Documents);

TEST_P(Documents, AChainOfRerunsStoresLittleAndOutlivesItsParents) {
  for (const std::size_t customers : {500, 20'000}) {  // The first lies in its own row until it is rerun.
    std::string text = network_text(customers);
    const std::string first = submit("ann", text);
    const std::int64_t whole = stored_bytes();
    std::string parent = first;
    for (std::size_t step = 1; step <= 4; ++step) {
      const std::string before = std::exchange(text, changed_text(text, 50 * step));
      const std::string child = rerun(parent, text);
      EXPECT_TRUE(store->request("ann", parent) == before);
      EXPECT_TRUE(store->remove("ann", parent));
      EXPECT_EQ(store->find("ann", child)->parent, parent);
      EXPECT_EQ(store->sizes("ann", child).request, text.size());
      EXPECT_LT(stored_bytes(), whole + 1000);
      parent = child;
    }
    EXPECT_TRUE(claim().request == text);
    store->remove("ann", parent);
    EXPECT_EQ(ask("SELECT count(*) FROM contents"), 0);
  }
}

TEST_P(Documents, AnyOrderOfRerunsAndRemovalsKeepsEachRequestAndLeavesNothing) {
  const std::string original = network_text(300);
  const std::string root = submit("ann", original);
  std::atomic<unsigned> seed = 0;
  on_threads(3, [&] {
    std::mt19937 random(++seed);
    std::vector<std::pair<std::string, std::string>> jobs{{root, original}};
    for (int step = 0; step < 25 && !jobs.empty(); ++step) {
      std::swap(jobs[random() % jobs.size()], jobs.back());
      const auto [id, text] = jobs.back();
      if (id != root) {
        EXPECT_TRUE(store->request("ann", id) == text);
      }
      const std::string next = random() % 5 == 0 ? network_text(300, random()) : changed_text(text, step);
      if (random() % 2 == 0) jobs.pop_back();
      jobs.emplace_back(rerun(id, next), next);
      if (std::ranges::count(jobs, id, &decltype(jobs)::value_type::first) == 0) store->remove("ann", id);
    }
    for (const auto& job : jobs) store->remove("ann", job.first);
  });
  EXPECT_EQ(ask("SELECT count(*) FROM contents"), 0);
}

TEST_P(Documents, ARerunSharesNothingWithAnotherOwnersJob) {
  const std::string text = network_text(500);
  rerun(submit("bob", text), changed_text(text, 1));
  EXPECT_EQ(ask("SELECT count(*) FROM contents"), 0);
}

TEST_P(Documents, LargeCheckpointsAndResultsLeaveOnlyWhatIsNeeded) {
  const std::string id = submit();
  const Task task = claim();
  for (const unsigned objective : {3, 1, 2}) {
    queue().renew(task.lease, long_term,
                  {.checkpoint = Checkpoint{network_text(9000, objective), 1.0 * objective}});
  }
  queue().release(task.lease, {});
  EXPECT_FALSE(finish(task, network_text(9000, 4)));
  EXPECT_TRUE(claim().checkpoint.value().result == network_text(9000, 1));
  EXPECT_EQ(ask("SELECT count(*) FROM contents"), 1);
  store->remove("ann", id);
  EXPECT_EQ(stored_bytes(), 0);
}

TEST_P(Documents, AnUploadThatNeverEndedIsSweptAway) {
  store.reset();
  const auto database = open_database(settings);
  const std::string text = network_text(9000);
  const StagedDocument staged(*database, text);
  drop_abandoned_contents(*database, 1h);
  EXPECT_EQ(database->session()->integer("SELECT count(*) FROM contents"), 1);
  drop_abandoned_contents(*database, expired_term);
  EXPECT_EQ(database->session()->integer("SELECT count(*) FROM pieces"), 0);
}

TEST_P(Documents, AVeryLargeRequestIsRemovedInSteps) {
  std::mt19937 random(1);
  std::string text(10 << 20, ' ');
  std::ranges::generate(text, [&] { return static_cast<char>(random()); });
  const std::string id = submit("ann", text);
  const std::string kept = submit("ann", network_text(9000));
  store.reset();
  const auto database = open_database(settings);
  const auto pieces = [&] { return *database->session()->integer("SELECT count(*) FROM pieces"); };
  const std::int64_t before = pieces();

  Transaction transaction(*database);
  const std::int64_t job = *transaction->integer("SELECT number FROM jobs WHERE id = $1", id);
  drop_documents(transaction, job, "TRUE");
  transaction.commit();
  EXPECT_EQ(pieces(), before - 32);
  EXPECT_FALSE(read_document(*database, job, "request"));

  drop_abandoned_contents(*database, 1h);
  EXPECT_EQ(pieces(), 1);
  const std::int64_t other = *database->session()->integer("SELECT number FROM jobs WHERE id = $1", kept);
  EXPECT_TRUE(read_document(*database, other, "request") == network_text(9000));
}

TEST(Compression, ADifferenceThatIsStoredAlreadyStillUnpacks) {
  // From `zstd --patch-from`, against the base as it must be laid out.
  const std::string stored(
      "\x28\xb5\x2f\xfd\x24\x56\x5d\x00\x00\x10\x7b\x37\x02\x00\x59\x30\x52\xee\x0c\x57"
      "\xcb\x47\xfe\xb3",
      24);
  const std::string base = R"({"b": [{"d": "\"}", "c": true}], "a b": null,
      "a": {"y": "as 1.50 is", "x": [1.50, 2.00, 100, -0.250e10]}})";
  EXPECT_EQ(decompressed(stored, base),
            R"({"a":{"x":[1.5,2.0,100,-0.25e10],"y":"as 1.50 is"},"a b":7,"b":[{"c":true,"d":"\"}"}]})");
}

TEST(Compression, TakesAnyBytesAsABaseAndNoticesAWrongOne) {
  std::mt19937 random(3);
  constexpr std::string_view letters = "{}[]\",:\\ 0.1a\xff";
  for (int round = 0; round < 2000; ++round) {
    std::string base(random() % 40, ' ');
    for (char& letter : base) letter = letters[random() % letters.size()];
    ASSERT_EQ(decompressed(compressed(base + base, base), base), base + base);
  }
  const std::string text = network_text(100);
  EXPECT_THROW(decompressed(compressed(changed_text(text, 1), text), network_text(100, 2)), StoreError);
  EXPECT_THROW(decompressed("not a frame"), StoreError);
}

}  // namespace
}  // namespace depotwise::server
