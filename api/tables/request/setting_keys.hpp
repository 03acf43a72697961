// The keys that the table `settings` may have.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace depotwise::api::tables {

enum class SettingKind { text, word, flag, amount, limit, fraction, centers, json };

struct SettingKey {
  std::string name;  ///< The field's path in the request, with dots.
  SettingKind kind = SettingKind::json;
};

/// The settings that a key may mean. It may leave out leading parts: "lambda" means "risk.lambda".
std::vector<SettingKey> settings_named(std::string_view key);

/// The setting that a key misspells, or nothing.
std::string nearest_setting(std::string_view key);

}  // namespace depotwise::api::tables
