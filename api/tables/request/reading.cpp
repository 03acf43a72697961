#include "depotwise/api/tables/request/reading.hpp"

namespace depotwise::api::tables {

void check_limit(const Sheet& sheet, std::size_t count, std::size_t limit, std::string_view things) {
  if (count <= limit) return;
  throw TableError(
      sheet.place(), "limit_exceeded",
      "the tables exceed the limit of " + readable(static_cast<double>(limit)) + " " + std::string(things));
}

void Reading::copy(const Path& owner, const Column& column, const Spot& spot) {
  if (spot.column == 0 || (column.required && !values.require(spot, column.name))) return;
  const Path path = owner / column.name;
  if (spot.empty()) {
    draft.note(path, spot);
  } else if (column.kind == ValueKind::text) {
    if (const auto text = values.text(spot)) draft.set_text(path, *text, spot);
  } else if (const auto number = values.number(spot, column.kind)) {
    draft.set_number(path, *number, spot);
  }
}

std::optional<std::size_t> Reading::node_at(const Spot& spot, const Tier& tier) {
  const std::optional<std::string_view> id =
      values.require(spot, tier.noun()) ? values.text(spot) : std::nullopt;
  if (!id) return std::nullopt;
  const std::optional<std::size_t> position = tier.find(*id);
  if (!position) findings.fault(spot.place(), "unknown_id", tier.unknown(*id));
  return position;
}

Path Reading::add_period(const Spot& name) {
  check_limit(*name.sheet, periods.spots.size() + 1, limits.scenarios, "scenarios");
  Path scenario = Path() / "uncertainty" / "scenarios" / periods.spots.size();
  draft.note(scenario, name);
  if (!name.empty()) {
    draft.set_text(scenario / "id", name.text(), name);
    periods.positions.emplace(name.text(), periods.spots.size());
  }
  periods.spots.push_back(name);
  return scenario;
}

}  // namespace depotwise::api::tables
