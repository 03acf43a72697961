#include "depotwise/server/config/settings.hpp"

#include <gmock/gmock.h>
#include <unistd.h>

#include <cctype>
#include <filesystem>
#include <fstream>

#include "depotwise/server/config/setting_table.hpp"

namespace depotwise::server {
namespace {

Settings load_with(const std::map<std::string, std::string>& variables) {
  return load_settings({.environment = [&](const char* name) -> const char* {
    const auto found = variables.find(name);
    return found == variables.end() ? nullptr : found->second.c_str();
  }});
}

bool hold_the_same(const Setting& a, const Setting& b) {
  return std::visit(
      [&]<class Value>(Value* value) {
        if constexpr (std::is_same_v<Value, std::vector<ApiKey>>) {
          return value->size() == std::get<Value*>(b.place)->size();
        } else {
          return *value == *std::get<Value*>(b.place);
        }
      },
      a.place);
}

TEST(Settings, TheCommentedFileShowsEverySettingAtItsDefault) {
  const std::string path = testing::TempDir() + "depotwise-" + std::to_string(getpid()) + ".toml";
  std::size_t shown = 0;
  {
    std::ifstream commented(DEPOTWISE_SOURCE_DIR "/config/depotwise.toml");
    std::ofstream uncommented(path);
    for (std::string line; std::getline(commented, line);) {
      const bool is_setting = line.starts_with('#') && std::isalpha(line[1]);
      shown += is_setting;
      uncommented << line.substr(is_setting) << '\n';
    }
  }
  Settings from_file = load_with({{"DEPOTWISE_CONFIG", path}});
  std::filesystem::remove(path);

  Settings defaults;
  const std::vector<Setting> expected = setting_table(defaults);
  const std::vector<Setting> actual = setting_table(from_file);
  EXPECT_EQ(shown, expected.size());
  for (std::size_t i = 0; i < expected.size(); ++i) {
    EXPECT_TRUE(hold_the_same(expected[i], actual[i])) << expected[i].name;
  }
}

TEST(Settings, VariablesHoldEveryKindOfValue) {
  const Settings settings = load_with({{"DEPOTWISE_ACCESS_ALLOWED_HOSTS", "a.test, b.test,"},
                                       {"DEPOTWISE_ACCESS_PUBLIC_METRICS", "False"},
                                       {"DEPOTWISE_JOBS_RETENTION_DAYS", "0.5"},
                                       {"DEPOTWISE_JOBS_MEMORY_LIMIT_MB", "2"},
                                       {"DEPOTWISE_ROLE", "api"}});
  EXPECT_THAT(settings.access.allowed_hosts, testing::ElementsAre("a.test", "b.test"));
  EXPECT_FALSE(settings.access.public_metrics);
  EXPECT_EQ(settings.jobs.retention_days, 0.5);
  EXPECT_EQ(settings.import_limits.limits.memory_bytes, 2U << 20);
  EXPECT_EQ(settings.jobs.workers, 0U);
}

TEST(Settings, TheLinkVariableOfKubernetesIsNoPort) {
  EXPECT_EQ(load_with({{"DEPOTWISE_PORT", "tcp://192.0.2.1:80"}}).port, 8080U);
}

TEST(Settings, ANumberMustBeWholeAndInRange) {
  for (const char* wrong : {"-1", "1.5", "nan", "1e999", "2 ", "0x2", "99999"}) {
    EXPECT_THROW(load_with({{"DEPOTWISE_WORKERS", wrong}}), SettingsError) << wrong;
  }
}

}  // namespace
}  // namespace depotwise::server
