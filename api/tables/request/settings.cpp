// The table `settings`: every field of the request that is not in a table of its own.
#include <algorithm>
#include <map>

#include "depotwise/api/tables/files/encoding.hpp"
#include "depotwise/api/tables/files/text.hpp"
#include "depotwise/api/tables/request/reading.hpp"
#include "depotwise/api/tables/request/setting_keys.hpp"

namespace depotwise::api::tables {
namespace {

struct SettingRow {
  SettingKey key;
  Spot value;
};

std::vector<std::string_view> split_at(std::string_view text, std::string_view separators) {
  std::vector<std::string_view> parts;
  for (std::size_t start = 0; start <= text.size();) {
    const std::size_t end = std::min(text.find_first_of(separators, start), text.size());
    if (const std::string_view part = trimmed(text.substr(start, end - start)); !part.empty())
      parts.push_back(part);
    start = end + 1;
  }
  return parts;
}

/// The rows that have a known key and a value.
std::vector<SettingRow> setting_rows(const Sources& sources, Findings& findings) {
  const std::vector<Column> columns = {{"key", ValueKind::text, true, {"setting", "parameter"}},
                                       {"value", ValueKind::text, true}};
  const Sheet* sheet = sources.find("settings");
  const std::optional<NamedTable> named =
      sheet != nullptr ? NamedTable::read(*sheet, columns, findings) : std::nullopt;
  if (!named) return {};
  constexpr std::size_t most_settings = 1000;
  check_limit(*sheet, named->table.rows().size(), most_settings, "settings");

  std::vector<SettingRow> settings;
  std::map<std::string, std::uint32_t> rows;
  for (const Row* row : named->table.rows()) {
    const Spot key = named->at(*row, 0);
    const Spot value = named->at(*row, 1);
    if (key.empty() && value.empty()) continue;
    const std::vector<SettingKey> meant = settings_named(key.text());
    if (meant.empty()) {
      const std::string nearest = nearest_setting(key.text());
      findings.fault(key.place(), "unknown_setting",
                     in_quotes(key.text()) + " is not a setting" +
                         (nearest.empty() ? "" : "; did you mean " + nearest + "?"));
    } else if (meant.size() > 1) {
      findings.fault(key.place(), "unknown_setting",
                     in_quotes(key.text()) + " could be " + meant[0].name + " or " + meant[1].name);
    } else if (value.empty()) {
      continue;
    } else if (const auto [first, is_new] = rows.try_emplace(meant[0].name, row->number); !is_new) {
      findings.fault(key.place(), "duplicate_setting",
                     in_quotes(key.text()) + " is also in row " + std::to_string(first->second));
    } else {
      settings.push_back({meant[0], value});
    }
  }
  return settings;
}

/// The position of a setting's value among its choices.
std::size_t choice_of(const SettingRow& setting, std::initializer_list<std::string_view> choices) {
  const auto* found = std::find(choices.begin(), choices.end(), key_of(setting.value.text()));
  if (found != choices.end()) return found - choices.begin();
  std::string listed;
  for (const std::string_view choice : choices) listed += (listed.empty() ? "" : ", ") + std::string(choice);
  throw TableError(setting.value.place(), "invalid_setting", setting.key.name + " must be one of: " + listed);
}

/// "Semi-variance" and "total variation" are the request's semi_variance and total_variation.
std::string as_word(std::string_view text) {
  std::string word = lower_case(text);
  std::replace_if(
      word.begin(), word.end(), [](char c) { return c == ' ' || c == '-'; }, '_');
  return word;
}

void copy_centers(Reading& reading, const Path& path, const Spot& value) {
  const std::string_view text = value.text();
  const Tier& centers = reading.tiers.centers;
  const std::vector<std::string_view> ids =
      centers.find(text) ? std::vector{text}
                         : split_at(text, text.find(';') != std::string_view::npos ? ";" : ",");
  for (std::size_t at = 0; at < ids.size(); ++at) {
    const std::optional<std::size_t> center = centers.find(ids[at]);
    reading.draft.set_text(path / at, center ? centers[*center].id : ids[at], value);
  }
}

void copy_flag(Reading& reading, const Path& path, const Spot& value) {
  const std::string word = key_of(value.text());
  const bool on = is_one_of(word, {"true", "yes", "on", "1", "wahr", "vrai"});
  if (on || is_one_of(word, {"false", "no", "off", "0", "falsch", "faux"})) {
    reading.draft.set_json(path, on ? "true" : "false", value);
  } else {
    reading.findings.fault(value.place(), "invalid_setting",
                           in_quotes(value.text()) + " is neither true nor false");
  }
}

void copy_number(Reading& reading, const Path& path, const Spot& value, ValueKind kind) {
  constexpr std::size_t exact_digits = 15;  // A seed may have more than a double holds.
  if (value.text().size() > exact_digits && all_digits(value.text()) &&
      reading.draft.set_json(path, value.text(), value))
    return;
  if (const std::optional<double> number = reading.values.number(value, kind))
    reading.draft.set_number(path, *number, value);
}

void copy_json(Reading& reading, const Path& path, const Spot& value) {
  if (holds_number(*value.cell))
    return copy_number(reading, path, value,
                       value.text().ends_with('%') ? ValueKind::fraction : ValueKind::amount);
  if (!reading.draft.set_json(path, value.text(), value)) {
    reading.findings.fault(value.place(), "invalid_setting",
                           in_quotes(value.text()) + " must be a number or JSON, such as {} or [0.1, 0.5]");
  }
}

void copy_setting(Reading& reading, const SettingRow& setting) {
  const Spot& value = setting.value;
  if (!reading.values.text(value)) return;
  Path path;
  for (const std::string_view step : split_at(setting.key.name, ".")) {
    path = path / step;
    // A fault in a group, such as a radius that is missing, is shown at the group's first setting.
    if (step != "network") reading.draft.note(path, value);
  }
  switch (setting.key.kind) {
    case SettingKind::text:
      return reading.draft.set_text(path, value.text(), value);
    case SettingKind::word:
      return reading.draft.set_text(path, as_word(value.text()), value);
    case SettingKind::flag:
      return copy_flag(reading, path, value);
    case SettingKind::amount:
      return copy_number(reading, path, value, ValueKind::amount);
    case SettingKind::limit:
      return copy_number(reading, path, value, ValueKind::limit);
    case SettingKind::fraction:
      return copy_number(reading, path, value, ValueKind::fraction);
    case SettingKind::centers:
      return copy_centers(reading, path, value);
    case SettingKind::json:
      return copy_json(reading, path, value);
  }
}

}  // namespace

ImportSettings read_import_settings(const Sources& sources) {
  ImportSettings settings;
  Findings said_again_by_read_settings;
  for (const SettingRow& setting : setting_rows(sources, said_again_by_read_settings)) {
    const std::string& name = setting.key.name;
    if (name == "import.encoding")
      settings.code_page = code_page_named(setting.value.text(), setting.value.place());
    if (name == "import.decimal")
      settings.decimal =
          choice_of(setting, {"point", "comma"}) == 0 ? DecimalMark::point : DecimalMark::comma;
    if (name == "import.gaps")
      settings.gaps =
          static_cast<ImportSettings::Gaps>(choice_of(setting, {"refuse", "zero", "base", "drop"}));
    if (name == "import.repeats") settings.sum_repeats = choice_of(setting, {"refuse", "sum"}) == 1;
    if (name == "import.unknown_customers")
      settings.skip_unknown_customers = choice_of(setting, {"refuse", "skip"}) == 1;
  }
  return settings;
}

void read_settings(Reading& reading) {
  for (const SettingRow& setting : setting_rows(reading.sources, reading.findings)) {
    if (!setting.key.name.starts_with("import.")) copy_setting(reading, setting);
  }
}

}  // namespace depotwise::api::tables
