#include "depotwise/server/jobs/out_of_memory.hpp"

#include <gtest/gtest.h>
#include <unistd.h>

#include <filesystem>
#include <fstream>

namespace depotwise::server {
namespace {

TEST(OutOfMemoryWatch, BlamesMemoryForAKillOnlyIfTheKernelHasKilledSince) {
  const auto counters = std::filesystem::temp_directory_path() / ("vmstat-" + std::to_string(::getpid()));
  std::ofstream(counters) << "pgfault 12\noom_kill 3\n";
  const OutOfMemoryWatch watch(counters);
  EXPECT_FALSE(watch.explains("signal 9 (Killed)"));
  EXPECT_TRUE(watch.explains("signal 6 (Aborted): terminate called  what():  std::bad_alloc"));
  std::ofstream(counters) << "pgfault 15\noom_kill 4\n";
  EXPECT_TRUE(watch.explains("signal 9 (Killed)"));
  EXPECT_FALSE(watch.explains("signal 11 (Segmentation fault)"));
  std::filesystem::remove(counters);
}

}  // namespace
}  // namespace depotwise::server
