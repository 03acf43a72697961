// The table `demand_history` in its three layouts: a list, a column for each customer, or a row for each.
#include <algorithm>
#include <map>
#include <set>

#include "depotwise/api/tables/files/text.hpp"
#include "depotwise/api/tables/request/demands.hpp"

namespace depotwise::api::tables {
namespace {

class HistoryReader {
 public:
  HistoryReader(Reading& reading, const Sheet& sheet)
      : reading_(reading), customers_(reading.tiers.customers), sheet_(sheet), demands_(reading, sheet) {}

  void read() {
    const std::vector<Column> columns = {
        {"period", ValueKind::text, true, {"scenario", "date", "day", "week", "month", "quarter", "year"}},
        {"customer", ValueKind::text, true, {"customerid", "id"}},
        {"demand", ValueKind::amount, true, {"quantity"}}};
    const Row* customer_header = find_header(sheet_, std::span(columns).subspan(1, 1));
    const bool broken_list =
        customer_header != nullptr && (find_header(sheet_, std::span(columns).first(2)) != nullptr ||
                                       find_header(sheet_, std::span(columns).last(2)) != nullptr);
    const Row* ids = customers_.row_of_ids(sheet_);
    if (find_header(sheet_, columns) != nullptr) {
      read_list(NamedTable::read(sheet_, columns, reading_.findings).value());
    } else if (customer_header != nullptr && !broken_list && customer_column(*customer_header) != 0) {
      read_customer_rows(Table(sheet_, *customer_header, reading_.findings));
    } else if (ids != nullptr && !broken_list) {
      read_customer_columns(Table(sheet_, *ids, reading_.findings));
    } else {
      return report_no_header(sheet_, columns, ". A column for each customer would do too, headed by its id",
                              reading_.findings);
    }
    demands_.finish();
  }

 private:
  void read_list(const NamedTable& named) {
    for (const Row* row : named.table.rows()) {
      if (!reading_.values.require(named.at(*row, 0), "period")) continue;
      const std::size_t period = demands_.period(named.at(*row, 0));
      if (const auto customer = customer_at(named.at(*row, 1)))
        demands_.record(period, *customer, named.at(*row, 2));
    }
  }

  void read_customer_columns(const Table& table) {
    std::map<std::uint32_t, std::size_t> customers;
    std::vector<std::uint32_t> used = {period_column(table)};
    for (const Cell& cell : table.header().cells) {
      if (cell.column == used.front() || (!customers_.find(cell.text) && is_extra(table, cell))) continue;
      used.push_back(cell.column);
      if (const auto customer = customer_at(table.at(table.header(), cell.column)))
        customers.emplace(cell.column, *customer);
    }
    table.use_columns(used);
    for (const Row* row : table.rows()) {
      const Spot name = table.at(*row, used.front());
      if (name.column != 0 && !reading_.values.require(name, "period")) continue;
      const std::size_t period = demands_.period(name);
      reading_.allowance.take_cells(customers.size() - std::min(customers.size(), row->cells.size()),
                                    sheet_.file);
      for (const auto& [column, customer] : customers)
        demands_.record(period, customer, table.at(*row, column));
    }
  }

  void read_customer_rows(const Table& table) {
    std::map<std::uint32_t, std::size_t> periods;
    std::vector<std::uint32_t> used = {customer_column(table.header())};
    for (const Cell& cell : table.header().cells) {
      const bool of_the_customer = is_one_of(key_of(cell.text), {"name", "lat", "lon", "price"});
      if (cell.column <= used.front() || of_the_customer || is_extra(table, cell)) continue;
      used.push_back(cell.column);
      periods.emplace(cell.column, demands_.period(table.at(table.header(), cell.column)));
    }
    table.use_columns(used);
    for (const Row* row : table.rows()) {
      const std::optional<std::size_t> customer = customer_at(table.at(*row, used.front()));
      if (!customer) continue;
      reading_.allowance.take_cells(periods.size() - std::min(periods.size(), row->cells.size()),
                                    sheet_.file);
      for (const auto& [column, period] : periods) demands_.record(period, *customer, table.at(*row, column));
    }
  }

  /// The column headed "customer" or the like, if it does hold customers; else 0.
  [[nodiscard]] std::uint32_t customer_column(const Row& header) const {
    const auto found = std::find_if(header.cells.begin(), header.cells.end(), [](const Cell& cell) {
      return is_one_of(key_of(cell.text), {"customer", "customerid", "id"});
    });
    const bool holds_them = found != header.cells.end() &&
                            customers_.count_in_row(header) < customers_.size() &&
                            customers_.count_in_column(sheet_, header, found->column) > 0;
    return holds_them ? found->column : 0;
  }

  /// The column headed "period", else the first one left of the customers, else 0.
  [[nodiscard]] std::uint32_t period_column(const Table& table) const {
    const std::vector<Cell>& headings = table.header().cells;
    for (const Cell& cell : headings) {
      if (key_of(cell.text) == "period" && !customers_.find(cell.text)) return cell.column;
    }
    if (!customers_.find(headings.front().text)) return headings.front().column;
    const std::uint32_t first = table.rows().empty() ? 0 : table.rows().front()->cells.front().column;
    return first < headings.front().column ? first : 0;
  }

  static bool is_extra(const Table& table, const Cell& heading) {
    return !table.has_numbers_in(heading.column) || is_total(heading.text) || heading.text.starts_with('#');
  }

  /// Reports each unknown customer once, however many periods it has.
  std::optional<std::size_t> customer_at(const Spot& spot) {
    if (!reading_.values.require(spot, "customer")) return std::nullopt;
    if (const std::optional<std::size_t> customer = customers_.find(spot.text())) return customer;
    if (!unknown_.insert(spot.text()).second) return std::nullopt;
    if (reading_.settings.skip_unknown_customers) {
      reading_.findings.warn(spot.place(), "unknown_customer",
                             in_quotes(spot.text()) + " is not a customer and was left out");
    } else {
      reading_.findings.fault(
          spot.place(), "unknown_customer",
          customers_.unknown(spot.text()) + " To leave it out, set import.unknown_customers to skip");
    }
    return std::nullopt;
  }

  Reading& reading_;
  const Tier& customers_;
  const Sheet& sheet_;
  Demands demands_;
  std::set<std::string_view> unknown_;
};

}  // namespace

void read_history(Reading& reading) {
  if (const Sheet* sheet = reading.sources.find("demand_history")) HistoryReader(reading, *sheet).read();
}

}  // namespace depotwise::api::tables
