#include "depotwise/core/runtime/machine.hpp"

#include <gtest/gtest.h>

#include <filesystem>
#include <fstream>
#include <map>

namespace depotwise {
namespace {

ContainerLimits limits_in_tree(const std::map<std::string, std::string>& files) {
  std::string root = std::filesystem::temp_directory_path() / "depotwise-machine-XXXXXX";
  EXPECT_NE(mkdtemp(root.data()), nullptr);
  for (const auto& [name, content] : files) {
    std::filesystem::create_directories(std::filesystem::path(root + name).parent_path());
    std::ofstream(root + name) << content << '\n';
  }
  const ContainerLimits limits = container_limits(root);
  std::filesystem::remove_all(root);
  return limits;
}

TEST(ContainerLimits, AreTheTightestOnTheWayUpInVersion2) {
  const ContainerLimits limits =
      limits_in_tree({{"/proc/self/cgroup", "0::/pods/pod7/app"},
                      {"/proc/self/mountinfo",
                       "22 1 8:1 / / rw - ext4 /dev/sda1 rw\n"
                       "30 22 0:26 / /sys/fs/cgroup rw shared:4 - cgroup2 cgroup2 rw,nsdelegate"},
                      {"/sys/fs/cgroup/pods/memory.max", "8000000000"},
                      {"/sys/fs/cgroup/pods/pod7/memory.max", "4294967296"},
                      {"/sys/fs/cgroup/pods/pod7/cpu.max", "max 100000"},
                      {"/sys/fs/cgroup/pods/pod7/app/memory.max", "max"},
                      {"/sys/fs/cgroup/pods/pod7/app/cpu.max", "250000 100000"}});
  EXPECT_EQ(limits.memory_bytes, 4294967296U);
  EXPECT_EQ(limits.cores, 3U);
}

TEST(ContainerLimits, AreFoundInVersion1WhereOnlyTheContainersGroupIsMounted) {
  const ContainerLimits limits =
      limits_in_tree({{"/proc/self/cgroup", "5:cpuset:/other\n4:memory:/docker/1f\n2:cpu,cpuacct:/docker/1f"},
                      {"/proc/self/mountinfo",
                       "31 30 0:28 /other /sys/fs/cgroup/cpuset ro - cgroup cgroup rw,cpuset\n"
                       "32 30 0:29 /docker/1f /sys/fs/cgroup/memory ro - cgroup cgroup rw,memory\n"
                       "33 30 0:30 /docker/1f /sys/fs/cgroup/cpu,cpuacct ro - cgroup cgroup rw,cpu,cpuacct"},
                      {"/sys/fs/cgroup/memory/memory.limit_in_bytes", "536870912"},
                      {"/sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us", "50000"},
                      {"/sys/fs/cgroup/cpu,cpuacct/cpu.cfs_period_us", "100000"}});
  EXPECT_EQ(limits.memory_bytes, 536870912U);
  EXPECT_EQ(limits.cores, 1U);
}

TEST(ContainerLimits, AreAbsentWhereNoneIsSet) {
  const ContainerLimits limits =
      limits_in_tree({{"/proc/self/cgroup", "1:cpu:/"},
                      {"/proc/self/mountinfo", "33 30 0:30 / /sys/fs/cgroup/cpu rw - cgroup cgroup rw,cpu"},
                      {"/sys/fs/cgroup/cpu/cpu.cfs_quota_us", "-1"},
                      {"/sys/fs/cgroup/cpu/cpu.cfs_period_us", "100000"}});
  EXPECT_FALSE(limits.memory_bytes || limits.cores);
  EXPECT_FALSE(limits_in_tree({}).cores);
}

}  // namespace
}  // namespace depotwise
