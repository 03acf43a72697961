#include "depotwise/api/tables/files/csv.hpp"

#include <csv.h>

#include <algorithm>
#include <memory>
#include <utility>

#include "depotwise/api/meter.hpp"
#include "depotwise/api/tables/files/encoding.hpp"
#include "depotwise/api/tables/files/number.hpp"
#include "depotwise/api/tables/files/text.hpp"

namespace depotwise::api::tables {
namespace {

constexpr std::string_view csv_separators = "\t;|,";  // In the order that breaks a tie.
constexpr std::size_t csv_chunk = 1 << 16;
constexpr std::size_t csv_widest = 200'000;

/// Gathers what libcsv finds into rows.
struct CsvRows {
  std::vector<Row> rows;
  Row open{.number = 1};
  std::size_t cells = 0;
  bool after_return = false;
  bool well_formed = true;

  void add_field(std::string_view text) {
    text = trimmed(text);
    // ="007" is how a CSV file keeps Excel from dropping zeros.
    if (text.size() > 2 && text.starts_with("=\"") && text.ends_with('"'))
      text = trimmed(text.substr(2, text.size() - 3));
    ++open.fields;
    if (text.empty()) return;
    open.cells.push_back({std::string(text), open.fields});
    ++cells;
  }

  void end_row(int ending) {
    const bool rest_of_crlf = ending == '\n' && after_return && open.fields == 0;
    after_return = ending == '\r';
    if (rest_of_crlf) return;
    Row row = std::exchange(open, Row{.number = open.number + 1});
    if (!row.cells.empty()) rows.push_back(std::move(row));
  }
};

/// Strict parsing stops at a quote that RFC 4180 forbids, such as the inches in 5" pipe.
enum class Quoting { strict, lenient };

CsvRows parse_csv(const std::string& file, std::string_view text, char separator, Quoting quoting,
                  Allowance allowance) {
  constexpr auto on_field = [](void* data, std::size_t size, void* rows) {
    static_cast<CsvRows*>(rows)->add_field({static_cast<const char*>(data), size});
  };
  constexpr auto on_row = [](int ending, void* rows) { static_cast<CsvRows*>(rows)->end_row(ending); };

  csv_parser state{};
  csv_init(&state, CSV_REPALL_NL | (quoting == Quoting::strict ? CSV_STRICT : 0));
  const std::unique_ptr<csv_parser, decltype(&csv_free)> parser(&state, csv_free);
  csv_set_delim(parser.get(), static_cast<unsigned char>(separator));
  csv_set_blk_size(parser.get(), std::max(csv_chunk, text.size() / 16));

  const Refund refund;  // Several separators are tried, and only the rows of one are kept.
  CsvRows found;
  for (std::size_t at = 0; at < text.size() && found.well_formed; at += csv_chunk) {
    const std::string_view chunk = text.substr(at, csv_chunk);
    const std::size_t before = found.cells;
    found.well_formed =
        csv_parse(parser.get(), chunk.data(), chunk.size(), on_field, on_row, &found) == chunk.size();
    allowance.take_cells(found.cells - before, file);
    if (found.open.cells.size() > csv_widest) {
      throw TableError({file, "", found.open.number}, "limit_exceeded",
                       "this row exceeds the limit of " + readable(csv_widest) + " columns");
    }
  }
  csv_set_opts(parser.get(), CSV_REPALL_NL | CSV_STRICT | CSV_STRICT_FINI);
  found.well_formed = found.well_formed && csv_fini(parser.get(), on_field, on_row, &found) == 0;
  return found;
}

/// The right separator leaves the most cells that are numbers or hold no other separator.
char detect_separator(std::string_view text) {
  const auto clean_cells = [&](char separator) {
    std::size_t count = 0;
    for (const Row& row :
         parse_csv("", text.substr(0, csv_chunk), separator, Quoting::lenient, {0, csv_chunk}).rows) {
      if (row.fields < 2) continue;
      count += std::count_if(row.cells.begin(), row.cells.end(), [](const Cell& cell) {
        return cell.text.find_first_of(csv_separators) == std::string::npos || read_number(cell.text).any();
      });
    }
    return count;
  };
  std::pair<char, std::size_t> best{',', 0};
  for (const char separator : csv_separators) {
    if (const std::size_t count = clean_cells(separator); count > best.second) best = {separator, count};
  }
  return best.first;
}

/// Takes off the first line if it is Excel's "sep=;", and gives its separator; else 0.
char take_declared_separator(std::string_view& text) {
  const std::string_view line = text.substr(0, text.find_first_of("\r\n"));
  const std::size_t start = line.starts_with('"') ? 1 : 0;
  if (line.size() != 5 + 2 * start || lower_case(line.substr(start, 4)) != "sep=" || !is_ascii(line))
    return 0;
  text.remove_prefix(line.size());
  text.remove_prefix(text.starts_with("\r\n") ? 2 : std::min<std::size_t>(1, text.size()));
  return line[start + 4];
}

/// A stray quote is harmless unless it swallows the lines after it.
bool spans_lines(const std::vector<Row>& rows) {
  return std::any_of(rows.begin(), rows.end(), [](const Row& row) {
    return std::any_of(row.cells.begin(), row.cells.end(),
                       [](const Cell& cell) { return cell.text.find_first_of("\r\n") != std::string::npos; });
  });
}

}  // namespace

Sheet read_csv(const std::string& file, std::string_view bytes, const std::string& code_page,
               Allowance& allowance) {
  const DecodedText decoded = decode_text(file, bytes, code_page);
  std::string_view text = decoded.text;
  char separator = take_declared_separator(text);
  if (separator == 0) separator = detect_separator(text);

  CsvRows found = parse_csv(file, text, separator, Quoting::strict, allowance);
  if (!found.well_formed) {
    const CellPlace place{file, "", found.open.number, found.open.fields + 1};
    found = parse_csv(file, text, separator, Quoting::lenient, allowance);
    if (!found.well_formed || spans_lines(found.rows)) {
      throw TableError(place, "bad_quote",
                       "a quotation mark is not closed, or one inside a cell is not doubled");
    }
  }
  allowance.take_cells(found.cells, file);
  return {.file = file, .rows = std::move(found.rows), .separator = separator, .trust = decoded.trust};
}

}  // namespace depotwise::api::tables
