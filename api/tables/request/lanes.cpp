// The tables `inbound` and `outbound`: a list of lanes, or a matrix with ids along both edges.
#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "depotwise/api/tables/files/text.hpp"
#include "depotwise/api/tables/request/reading.hpp"

namespace depotwise::api::tables {
namespace {

struct MatrixLayout {
  const Row* header = nullptr;
  std::uint32_t labels = 0;  ///< The column that has the id of each row.
  std::size_t ids = 0;       ///< How many cells of both edges are ids.
};

MatrixLayout find_matrix(const Sheet& sheet, const Tier& down, const Tier& across) {
  const Row* header = across.row_of_ids(sheet);
  if (header == nullptr) return {};
  std::map<std::uint32_t, std::size_t> ids_by_column;
  for (const Row& row : std::span(header + 1, &sheet.rows.back() + 1)) {
    for (const Cell& cell : row.cells) {
      if (down.find(cell.text)) ++ids_by_column[cell.column];
    }
  }
  MatrixLayout best;
  for (const auto& [column, ids] : ids_by_column) {
    const Cell* heading = header->find(column);
    if ((heading == nullptr || !across.find(heading->text)) && ids > best.ids) best = {header, column, ids};
  }
  if (best.ids > 0) best.ids += across.count_in_row(*header);
  return best;
}

class LaneReader {
 public:
  LaneReader(Reading& reading, std::string_view name, const Tier& origins, const Tier& destinations)
      : reading_(reading), path_(Path() / "network" / name), origins_(origins), destinations_(destinations) {}

  void read(const Sheet& sheet) {
    const std::vector<Column> columns = {{"from", ValueKind::text, true, {"origin", origins_.noun()}},
                                         {"to", ValueKind::text, true, {"destination", destinations_.noun()}},
                                         {"cost", ValueKind::amount, true},
                                         {"stddev", ValueKind::amount},
                                         {"capacity", ValueKind::limit}};
    reading_.draft.note(path_, {&sheet});
    if (find_header(sheet, columns) != nullptr) return read_list(sheet, columns);

    const MatrixLayout usual = find_matrix(sheet, origins_, destinations_);
    const MatrixLayout turned = find_matrix(sheet, destinations_, origins_);
    const bool begins_as_list = find_header(sheet, std::span(columns).first(2)) != nullptr;
    if (begins_as_list || std::max(usual.ids, turned.ids) == 0) {
      return report_no_header(sheet, columns,
                              ". A matrix would do too, with " + std::string(origins_.noun()) +
                                  " ids down its side and " + std::string(destinations_.noun()) +
                                  " ids along its top",
                              reading_.findings);
    }
    if (usual.ids == turned.ids) {
      reading_.findings.warn(
          sheet.place(usual.header->number), "assumed_direction",
          "both edges have the same ids; each row was read as a " + std::string(origins_.noun()));
    }
    read_matrix(sheet, turned.ids > usual.ids ? turned : usual, turned.ids > usual.ids);
  }

 private:
  void read_list(const Sheet& sheet, const std::vector<Column>& columns) {
    const NamedTable named = NamedTable::read(sheet, columns, reading_.findings).value();
    check_limit(sheet, named.table.rows().size(), reading_.limits.lanes, "lanes");
    std::map<std::pair<std::size_t, std::size_t>, std::uint32_t> rows;
    for (const Row* row : named.table.rows()) {
      const std::optional<std::size_t> from = reading_.node_at(named.at(*row, 0), origins_);
      const std::optional<std::size_t> to = reading_.node_at(named.at(*row, 1), destinations_);
      if (!from || !to) continue;
      const Path lane = path_ / "lanes" / rows.size();
      if (const auto [first, is_new] = rows.try_emplace({*from, *to}, row->number); !is_new) {
        reading_.findings.fault(named.whole(*row).place(), "duplicate_lane",
                                "this lane is also in row " + std::to_string(first->second));
        continue;
      }
      reading_.draft.note(lane, named.whole(*row));
      reading_.draft.set_text(lane / "from", origins_[*from].id, named.at(*row, 0));
      reading_.draft.set_text(lane / "to", destinations_[*to].id, named.at(*row, 1));
      for (std::size_t at = 2; at < columns.size(); ++at)
        reading_.copy(lane, columns[at], named.at(*row, at));
      add_lane(*from, *to);
    }
    if (!rows.empty()) report_unconnected(sheet);
  }

  void read_matrix(const Sheet& sheet, const MatrixLayout& layout, bool turned) {
    const Tier& down = turned ? destinations_ : origins_;
    const Table table(sheet, *layout.header, reading_.findings);
    const std::map<std::uint32_t, std::size_t> across =
        match_ids(table, layout.labels, turned ? origins_ : destinations_);

    reading_.allowance.take_cells(origins_.size() * destinations_.size(), sheet.file);
    std::vector<std::vector<double>> costs(origins_.size(), std::vector<double>(destinations_.size(), NAN));
    std::vector<std::uint32_t> rows(down.size());
    const Path matrix = path_ / "cost";
    for (const Row* row : table.rows()) {
      const Spot label = table.at(*row, layout.labels);
      const std::optional<std::size_t> node = reading_.node_at(label, down);
      if (!node) continue;
      if (const std::uint32_t first = std::exchange(rows[*node], row->number); first != 0) {
        reading_.findings.fault(label.place(), "duplicate_id",
                                in_quotes(label.text()) + " is also in row " + std::to_string(first));
      }
      for (const auto& [column, other] : across) {
        const Spot spot = table.at(*row, column);
        const std::optional<double> cost = reading_.values.number(spot, ValueKind::amount);
        if (!cost) continue;
        const std::size_t from = turned ? other : *node;
        const std::size_t to = turned ? *node : other;
        costs[from][to] = *cost;
        reading_.draft.note(matrix / from / to, spot);
        add_lane(from, to);
      }
    }
    for (std::size_t from = 0; from < costs.size(); ++from)
      reading_.draft.set_numbers(matrix / from, costs[from], {&sheet});
    report_unconnected(sheet);
  }

  /// The node of each column of a matrix. Another column that has numbers is taken for a mistyped id.
  std::map<std::uint32_t, std::size_t> match_ids(const Table& table, std::uint32_t labels, const Tier& tier) {
    std::map<std::uint32_t, std::size_t> nodes;
    std::vector<std::uint32_t> columns(tier.size());
    for (const Cell& cell : table.header().cells) {
      const Spot heading = table.at(table.header(), cell.column);
      const bool extra =
          !table.has_numbers_in(cell.column) || is_total(cell.text) || cell.text.starts_with('#');
      if (cell.column == labels || (extra && !tier.find(cell.text))) continue;
      const std::optional<std::size_t> node = reading_.node_at(heading, tier);
      if (!node) continue;
      if (const std::uint32_t first = std::exchange(columns[*node], cell.column); first != 0) {
        reading_.findings.fault(heading.place(), "duplicate_id",
                                in_quotes(cell.text) + " is also in column " + column_letters(first));
      }
      nodes.emplace(cell.column, *node);
    }
    columns.push_back(labels);
    table.use_columns(columns);
    return nodes;
  }

  void add_lane(std::size_t from, std::size_t to) {
    origin_has_lane_[from] = true;
    destination_has_lane_[to] = true;
  }

  void report_unconnected(const Sheet& sheet) {
    const auto report = [&](const Tier& tier, const std::vector<bool>& has_lane) {
      for (std::size_t at = 0; at < tier.size(); ++at) {
        if (has_lane[at]) continue;
        reading_.findings.warn(
            sheet.place(), "no_lanes",
            "the " + std::string(tier.noun()) + " " + in_quotes(tier[at].id) + " has no lane here");
      }
    };
    report(origins_, origin_has_lane_);
    report(destinations_, destination_has_lane_);
  }

  Reading& reading_;
  Path path_;
  const Tier& origins_;
  const Tier& destinations_;
  std::vector<bool> origin_has_lane_ = std::vector<bool>(origins_.size());
  std::vector<bool> destination_has_lane_ = std::vector<bool>(destinations_.size());
};

}  // namespace

void read_lanes(Reading& reading) {
  const Tiers& tiers = reading.tiers;
  if (const Sheet* sheet = reading.sources.find("inbound")) {
    if (tiers.suppliers.size() > 0) {
      LaneReader(reading, "inbound", tiers.suppliers, tiers.centers).read(*sheet);
    } else if (sheet->rows.size() > 1) {
      reading.findings.fault(sheet->place(), "missing_table", "inbound lanes need a table of suppliers");
    }
  }
  if (const Sheet* sheet = reading.sources.find("outbound")) {
    LaneReader(reading, "outbound", tiers.centers, tiers.customers).read(*sheet);
  }
}

}  // namespace depotwise::api::tables
