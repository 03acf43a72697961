// Every setting by name, with the values it takes.
#pragma once

#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "depotwise/server/config/settings.hpp"

namespace depotwise::server {

struct Setting {
  std::string_view name;  ///< As in the file: "limits.body_bytes".
  std::variant<std::string*, bool*, std::size_t*, double*, std::vector<std::string>*, std::vector<ApiKey>*>
      place;
  double least = 0;
  double most = 1e12;
  std::vector<std::string_view> choices;

  [[nodiscard]] bool is_list() const;
  /// "DEPOTWISE_LIMITS_BODY_BYTES"
  [[nodiscard]] std::string variable() const;

  /// Each throws std::invalid_argument, saying what the value must be. In text, commas separate a list.
  void assign(std::string_view text) const;
  void assign_list(const std::vector<std::string>& items) const;
};

/// The table points into `settings`.
std::vector<Setting> setting_table(Settings& settings);

}  // namespace depotwise::server
