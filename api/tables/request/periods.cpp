// The tables `periods` and `outages`, which give scenarios their probabilities and their capacities.
#include <map>
#include <tuple>

#include "depotwise/api/tables/files/text.hpp"
#include "depotwise/api/tables/request/reading.hpp"

namespace depotwise::api::tables {
namespace {

Column period_heading() {
  return {"period", ValueKind::text, true, {"scenario"}};
}

/// Nothing for a period that was dropped, or that is reported as unknown.
std::optional<Path> scenario_at(Reading& reading, const Spot& name) {
  const auto found = reading.periods.positions.find(name.text());
  if (found == reading.periods.positions.end()) {
    const std::vector<Spot>& known = reading.periods.spots;
    reading.findings.fault(
        name.place(), "unknown_period",
        in_quotes(name.text()) + " is not a period" +
            (known.empty() ? "; list the periods in a table named periods or demand_history"
                           : "; the first is written " + in_quotes(known.front().text())));
  }
  if (found == reading.periods.positions.end() || !found->second) return std::nullopt;
  return Path() / "uncertainty" / "scenarios" / *found->second;
}

void read_probabilities(Reading& reading, const Sheet& sheet) {
  const std::vector<Column> columns = {period_heading(), {"probability", ValueKind::fraction}};
  const std::optional<NamedTable> named = NamedTable::read(sheet, columns, reading.findings);
  if (!named || named->table.rows().empty()) return;
  const bool has_history = !reading.periods.spots.empty();
  reading.draft.note(Path() / "uncertainty" / "scenarios", {&sheet});

  std::map<std::string_view, std::uint32_t> rows;
  for (const Row* row : named->table.rows()) {
    const Spot name = named->at(*row, 0);
    if (!reading.values.require(name, "period") || !reading.values.text(name)) continue;
    if (const auto [first, is_new] = rows.try_emplace(name.text(), row->number); !is_new) {
      reading.findings.fault(name.place(), "duplicate_id",
                             in_quotes(name.text()) + " is also in row " + std::to_string(first->second));
    } else if (const std::optional<Path> scenario =
                   has_history ? scenario_at(reading, name) : reading.add_period(name)) {
      reading.copy(*scenario, columns[1], named->at(*row, 1));
    }
  }
  for (const Spot& name : reading.periods.spots) {
    if (rows.contains(name.text())) continue;
    reading.findings.fault(sheet.place(), "missing_value",
                           "the history's period " + in_quotes(name.text()) + " has no row here");
  }
}

void read_outages(Reading& reading, const Sheet& sheet) {
  const std::vector<Column> columns = {period_heading(),
                                       {"center", ValueKind::text, false, {"centre"}},
                                       {"supplier"},
                                       {"capacity", ValueKind::amount, true}};
  const std::optional<NamedTable> named = NamedTable::read(sheet, columns, reading.findings);
  if (!named) return;

  std::map<std::tuple<std::string_view, bool, std::size_t>, std::uint32_t> rows;
  for (const Row* row : named->table.rows()) {
    const Spot name = named->at(*row, 0);
    const bool of_center = !named->at(*row, 1).empty();
    if (of_center == !named->at(*row, 2).empty()) {
      reading.findings.fault(named->whole(*row).place(), "missing_value",
                             "each row must name one center or one supplier");
      continue;
    }
    const Tier& tier = of_center ? reading.tiers.centers : reading.tiers.suppliers;
    const std::optional<Path> scenario =
        reading.values.require(name, "period") ? scenario_at(reading, name) : std::nullopt;
    const std::optional<std::size_t> node = reading.node_at(named->at(*row, of_center ? 1 : 2), tier);
    const Spot capacity = named->at(*row, 3);
    if (!reading.values.require(capacity, "capacity") || !scenario || !node) continue;
    if (const auto [first, is_new] = rows.try_emplace({name.text(), of_center, *node}, row->number);
        !is_new) {
      reading.findings.fault(named->whole(*row).place(), "duplicate_id",
                             "this outage is also in row " + std::to_string(first->second));
    } else {
      reading.copy(*scenario / (of_center ? "center_capacity" : "supplier_capacity"),
                   {tier[*node].id, ValueKind::amount}, capacity);
    }
  }
}

}  // namespace

void read_periods(Reading& reading) {
  if (const Sheet* sheet = reading.sources.find("periods")) read_probabilities(reading, *sheet);
  if (const Sheet* sheet = reading.sources.find("outages")) read_outages(reading, *sheet);
}

}  // namespace depotwise::api::tables
