#include "depotwise/server/jobs/child_process.hpp"

#include <gmock/gmock.h>

#include <random>

namespace depotwise::server {
namespace {

using namespace std::chrono_literals;

std::string end_of_script(const std::string& script) {
  ChildProcess child("/bin/sh", {"sh", "-c", script});
  child.send({MessageKind::order, {std::string(1 << 20, 'x')}});  // More than a pipe holds, and never read.
  while (!child.silent()) child.exchange(1s);
  return child.end();
}

TEST(ChildProcess, SaysHowItEndedAndWhatItLastPrinted) {
  EXPECT_EQ(end_of_script("exit 3"), "exit status 3");
  EXPECT_EQ(end_of_script("ulimit -c 0; printf 'Assertion\\nfailed.\\n' >&2; kill -ABRT $$"),
            "signal 6 (Aborted): Assertion failed.");
  const std::string wordy = end_of_script("seq 100000 >&2");
  EXPECT_THAT(wordy, testing::EndsWith("99999 100000"));
  EXPECT_LT(wordy.size(), 1000);
}

TEST(ChildProcess, InheritsNoDescriptorAndNoCredential) {
  const Descriptor inheritable(::dup2(STDOUT_FILENO, 77));
  ::setenv("PGPASSWORD", "secret", 1);
  ::setenv("DEPOTWISE_WEBHOOKS_SECRET", "secret", 1);
  EXPECT_EQ(end_of_script(R"(test ! -e /proc/$$/fd/77 && test -z "$PGPASSWORD$DEPOTWISE_WEBHOOKS_SECRET")"),
            "exit status 0");
  ::unsetenv("PGPASSWORD");
  ::unsetenv("DEPOTWISE_WEBHOOKS_SECRET");
}

TEST(ChildProcess, CarriesALargeOrderBothWaysAtOnce) {
  const Order sent{.verb = Order::Verb::merge,
                   .request = std::string(3 << 20, '\0'),
                   .index = 0,
                   .threads = 3,
                   .memory_bytes = 1 << 30,
                   .time_limit_seconds = 0.1,
                   .stopped = true,
                   .result = "plan",
                   .outputs = {"a", "", "c"},
                   .flows = {.scenario = 0, .recommended = true, .customer = "", .product = "p"}};
  ChildProcess echo("/bin/cat", {"cat"});
  echo.send(message_of(sent));
  std::vector<Message> messages;
  while (messages.empty() && !echo.silent()) messages = echo.exchange(1s);
  const Order received = order_of(messages.at(0));
  const auto members = [](const Order& order) {
    return std::tie(order.verb, order.request, order.index, order.threads, order.memory_bytes,
                    order.time_limit_seconds, order.stopped, order.result, order.outputs, order.flows);
  };
  EXPECT_TRUE(members(received) == members(sent));
}

TEST(MessageReader, FindsEveryMessageHoweverTheStreamIsCut) {
  std::mt19937 random(1);
  std::vector<std::vector<std::string>> sent(200);
  std::string stream;
  for (auto& fields : sent) {
    while (random() % 3 != 0) fields.emplace_back(random() % 20, static_cast<char>(random()));
    stream += encode({MessageKind::progress, fields});
  }
  MessageReader reader;
  std::vector<std::vector<std::string>> received;
  for (std::string_view rest = stream; !rest.empty();) {
    const std::string_view piece = rest.substr(0, random() % 40);
    reader.feed(piece);
    rest.remove_prefix(piece.size());
    while (auto message = reader.next()) received.push_back(message->fields);
  }
  EXPECT_EQ(received, sent);
}

}  // namespace
}  // namespace depotwise::server
