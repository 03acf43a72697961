// The tables `suppliers`, `centers` and `customers`.
#include <algorithm>

#include "depotwise/api/tables/files/text.hpp"
#include "depotwise/api/tables/request/reading.hpp"

namespace depotwise::api::tables {
namespace {

std::vector<Column> node_columns(std::vector<std::string_view> id_aliases, const std::vector<Column>& own) {
  std::vector<Column> columns = {{"id", ValueKind::text, true, std::move(id_aliases)}, {"name"}};
  columns.insert(columns.end(), own.begin(), own.end());
  columns.push_back({"lat", ValueKind::coordinate, false, {"latitude"}});
  columns.push_back({"lon", ValueKind::coordinate, false, {"longitude", "lng", "long"}});
  return columns;
}

void read_node_field(Reading& reading, const Path& path, const Column& column, const Spot& spot,
                     Tier::Node& node) {
  if (column.name == "status" && !spot.empty()) {
    if (const auto status = reading.values.text(spot))
      reading.draft.set_text(path / "status", lower_case(*status), spot);
  } else if (column.name == "shortage_cost" && key_of(spot.text()) == "mustserve") {
    reading.draft.set_json(path / "shortage_cost", "null", spot);
  } else if (column.name == "demand" && !spot.empty()) {
    node.demand = reading.values.number(spot, column.kind);
    if (node.demand) reading.draft.set_number(path / "demand", *node.demand, spot);
  } else {
    reading.copy(path, column, spot);
  }
}

void read_node(Reading& reading, const Path& path, const NamedTable& named,
               const std::vector<Column>& columns, const Row& row, Tier& tier) {
  const Spot id = named.at(row, 0);
  if (!reading.values.require(id, "id")) return;
  Tier::Node node{id.text(), id};
  if (const Tier::Node* first = tier.with_id(node.id)) {
    return reading.findings.fault(id.place(), "duplicate_id",
                                  in_quotes(node.id) + " is also in row " + std::to_string(first->spot.row));
  }
  reading.draft.note(path, named.whole(row));
  for (std::size_t at = 0; at < columns.size(); ++at)
    read_node_field(reading, path, columns[at], named.at(row, at), node);
  tier.add(node);
}

/// A cost or capacity that others have may have been forgotten, and its default flatters the node.
void report_blanks(const NamedTable& named, const std::vector<Column>& columns, Findings& findings) {
  for (std::size_t at = 0; at < columns.size(); ++at) {
    const std::string name(columns[at].name);
    if (!is_one_of(name, {"capacity", "product_cost", "processing_cost", "handling_cost"}) ||
        !named.table.has_numbers_in(named.numbers[at]))
      continue;
    for (const Row* row : named.table.rows()) {
      if (!named.at(*row, at).empty()) continue;
      findings.warn(named.at(*row, at).place(), "empty_cell",
                    "this empty " + name + " was taken as " + (name == "capacity" ? "unlimited" : "0"));
    }
  }
}

void read_tier(Reading& reading, std::string_view name, const std::vector<Column>& columns, Tier& tier) {
  const Sheet* sheet = reading.sources.find(name);
  const std::optional<NamedTable> named =
      sheet != nullptr ? NamedTable::read(*sheet, columns, reading.findings) : std::nullopt;
  if (!named) return;
  const Tiers& tiers = reading.tiers;
  check_limit(*sheet, tiers.suppliers.size() + tiers.centers.size() + named->table.rows().size(),
              reading.limits.nodes, "nodes");
  const Path nodes = Path() / "network" / name;
  reading.draft.note(nodes, {sheet});
  if (named->table.rows().empty() && name != "suppliers") {
    reading.findings.fault(sheet->place(named->table.header().number + 1), "empty_table",
                           "the table has no rows");
  }
  for (const Row* row : named->table.rows())
    read_node(reading, nodes / tier.size(), *named, columns, *row, tier);
  report_blanks(*named, columns, reading.findings);
}

}  // namespace

void read_nodes(Reading& reading) {
  constexpr ValueKind amount = ValueKind::amount;
  const Column capacity{"capacity", ValueKind::limit};
  read_tier(reading, "suppliers",
            node_columns({"supplierid", "supplier"},
                         {capacity, {"product_cost", amount}, {"processing_cost", amount}}),
            reading.tiers.suppliers);
  read_tier(reading, "centers",
            node_columns({"centerid", "centreid", "center", "centre"},
                         {{"fixed_cost", amount, true}, capacity, {"handling_cost", amount}, {"status"}}),
            reading.tiers.centers);
  read_tier(reading, "customers",
            node_columns({"customerid", "customer"}, {{"demand", amount, true},
                                                      {"demand_stddev", amount},
                                                      {"price", amount},
                                                      {"price_elasticity", amount},
                                                      {"shortage_cost", amount}}),
            reading.tiers.customers);
}

}  // namespace depotwise::api::tables
