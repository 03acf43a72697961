#include "depotwise/core/runtime/machine.hpp"

#include <unistd.h>

#include <algorithm>
#include <cstdint>
#include <fstream>
#include <sstream>
#include <vector>

namespace depotwise {
namespace {

bool lists(const std::string& with_commas, const std::string& item) {
  return (',' + with_commas + ',').find(',' + item + ',') != std::string::npos;
}

/// This process's group under a controller of version 1 or, for the empty name, under version 2.
std::optional<std::string> own_group(const std::string& root, const std::string& controller) {
  std::ifstream groups(root + "/proc/self/cgroup");
  std::string number;
  std::string controllers;
  std::string path;
  while (std::getline(groups, number, ':') && std::getline(groups, controllers, ':') &&
         std::getline(groups, path)) {
    if (lists(controllers, controller)) return path;
  }
  return std::nullopt;
}

/// The folders of that group and of those above it, as far up as is mounted.
std::vector<std::string> group_folders(const std::string& root, const std::string& controller) {
  const std::optional<std::string> group = own_group(root, controller);
  std::ifstream mounts(root + "/proc/self/mountinfo");
  for (std::string line; group && std::getline(mounts, line);) {
    std::istringstream fields(line);
    std::string skipped;
    std::string top;
    std::string mount_point;
    std::string type;
    std::string options;
    fields >> skipped >> skipped >> skipped >> top >> mount_point;
    while (fields >> skipped && skipped != "-") {
    }
    fields >> type >> skipped >> options;
    if (controller.empty() ? type != "cgroup2" : type != "cgroup" || !lists(options, controller)) continue;

    std::vector<std::string> folders{root + mount_point};
    std::istringstream below(group->starts_with(top) ? group->substr(top.size()) : "");
    for (std::string name; std::getline(below, name, '/');) {
      if (!name.empty()) folders.push_back(std::string(folders.back()).append("/").append(name));
    }
    return folders;
  }
  return {};
}

/// A file's first two numbers. No limit is written as "max" or -1, which give one that is not positive.
std::pair<std::int64_t, std::int64_t> numbers_in(const std::string& folder, const char* file) {
  std::pair<std::int64_t, std::int64_t> numbers;
  std::ifstream(folder + '/' + file) >> numbers.first >> numbers.second;
  return numbers;
}

void tighten(std::optional<std::size_t>& limit, std::int64_t amount, std::int64_t unit = 1) {
  if (amount <= 0 || unit <= 0) return;
  limit = std::min(limit.value_or(SIZE_MAX), static_cast<std::size_t>((amount - 1) / unit + 1));
}

}  // namespace

ContainerLimits container_limits(const std::string& root) {
  ContainerLimits limits;
  for (const std::string& folder : group_folders(root, "")) {
    tighten(limits.memory_bytes, numbers_in(folder, "memory.max").first);
    const auto [quota, period] = numbers_in(folder, "cpu.max");
    tighten(limits.cores, quota, period);
  }
  for (const std::string& folder : group_folders(root, "memory"))
    tighten(limits.memory_bytes, numbers_in(folder, "memory.limit_in_bytes").first);
  for (const std::string& folder : group_folders(root, "cpu")) {
    tighten(limits.cores, numbers_in(folder, "cpu.cfs_quota_us").first,
            numbers_in(folder, "cpu.cfs_period_us").first);
  }
  return limits;
}

std::size_t available_memory() {
  const auto installed = static_cast<std::size_t>(sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE));
  return std::min(installed, container_limits().memory_bytes.value_or(installed));
}

}  // namespace depotwise
