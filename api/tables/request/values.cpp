#include "depotwise/api/tables/request/values.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "depotwise/api/tables/files/text.hpp"

namespace depotwise::api::tables {
namespace {

DecimalMark joined(DecimalMark a, DecimalMark b) {
  return static_cast<DecimalMark>(static_cast<unsigned>(a) | static_cast<unsigned>(b));
}

std::optional<double> reading_under(DecimalMark mark, const NumberReadings& readings) {
  return mark == DecimalMark::point   ? readings.point
         : mark == DecimalMark::comma ? readings.comma
                                      : std::nullopt;
}

/// The sign for a currency that has both a sign and a code.
std::string_view currency_sign(std::string_view currency) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 12> signs = {{{"EUR", "€"},
                                                                                    {"USD", "$"},
                                                                                    {"US$", "$"},
                                                                                    {"CAD", "$"},
                                                                                    {"AUD", "$"},
                                                                                    {"GBP", "£"},
                                                                                    {"CNY", "¥"},
                                                                                    {"RMB", "¥"},
                                                                                    {"JPY", "¥"},
                                                                                    {"元", "¥"},
                                                                                    {"￥", "¥"},
                                                                                    {"INR", "₹"}}};
  const auto* found =
      std::find_if(signs.begin(), signs.end(), [&](const auto& pair) { return pair.first == currency; });
  return found != signs.end() ? found->second : currency;
}

std::string why_not_a_number(const Cell& cell) {
  if (cell.kind == CellKind::error) return "the cell holds " + cell.text;
  if (cell.kind == CellKind::date) {
    return "a number is needed, but the cell holds the date " + in_quotes(cell.text) +
           "; format it as a number and type it again";
  }
  const bool means_nothing = is_one_of(key_of(cell.text), {"", "na", "nan", "null", "none"});
  return in_quotes(cell.text) + " is not a number" +
         (means_nothing ? "; write 0 for zero, or leave the cell empty for no value" : "");
}

}  // namespace

bool Values::require(const Spot& spot, std::string_view what) {
  if (spot.empty()) findings_->fault(spot.place(), "missing_value", "this row has no " + std::string(what));
  return !spot.empty();
}

std::optional<std::string_view> Values::text(const Spot& spot) {
  if (spot.empty()) return std::nullopt;
  if (spot.cell->kind == CellKind::error) {
    findings_->fault(spot.place(), "cell_error", "the cell holds " + spot.cell->text);
    return std::nullopt;
  }
  if (spot.sheet->decoding == Decoding::certain || is_ascii(spot.text())) return spot.text();

  // One code page serves all files, so one finding is enough.
  const bool plausible = spot.sheet->decoding == Decoding::assumed_western;
  const std::string code = plausible ? "assumed_encoding" : "bad_encoding";
  if (!said_.emplace(nullptr, code).second) return spot.text();
  const std::string seen = "the file is not UTF-8, and Windows-1252 gives " + in_quotes(spot.text());
  const std::string remedy = "save it as CSV UTF-8, or set import.encoding to its code page, such as ";
  if (plausible) {
    findings_->warn(spot.place(), code, seen + "; if that is wrong, " + remedy + "windows-1250");
  } else {
    findings_->fault(spot.place(), code, seen + "; " + remedy + "windows-1251 or gbk");
  }
  return spot.text();
}

std::optional<double> Values::number(const Spot& spot, ValueKind kind) {
  if (spot.empty()) return std::nullopt;
  const Cell& cell = *spot.cell;
  if (cell.kind == CellKind::number || (cell.kind == CellKind::text && all_digits(cell.text))) {
    if (const std::optional<double> value = plain_number(cell.text)) return value;
  }
  const NumberReadings readings = cell.kind == CellKind::text ? read_number(cell.text) : NumberReadings{};
  if (!readings.any()) {
    const std::string word = lower_case(cell.text);
    if (kind != ValueKind::limit || !is_one_of(word, {"unlimited", "inf", "infinity", "∞"})) {
      findings_->fault(spot.place(), cell.kind == CellKind::error ? "cell_error" : "not_a_number",
                       why_not_a_number(cell));
    }
    return std::nullopt;
  }
  if (readings.percent && kind != ValueKind::fraction) {
    findings_->fault(spot.place(), "not_a_number",
                     in_quotes(cell.text) + " is a percentage, but an amount is needed");
    return std::nullopt;
  }
  if (!same_currency(spot, currency_sign(readings.currency))) return std::nullopt;
  if (kind != ValueKind::fraction && kind != ValueKind::coordinate) return choose(spot, readings);
  return readings.point && readings.comma
             ? (cell.text.find(',') == std::string::npos ? readings.point : readings.comma)
         : readings.point ? readings.point
                          : readings.comma;
}

std::optional<double> Values::choose(const Spot& spot, const NumberReadings& readings) {
  if (readings.point == readings.comma) return readings.point;
  if (evidence_->stated != DecimalMark::unknown) {
    const std::optional<double> value = reading_under(evidence_->stated, readings);
    if (!value) {
      findings_->fault(
          spot.place(), "not_a_number",
          in_quotes(spot.text()) + " is not a number with the decimal mark that import.decimal states");
    }
    return value;
  }
  if (readings.point && readings.comma) return settle_ambiguity(spot, readings);
  note_mark(spot, readings.point ? DecimalMark::point : DecimalMark::comma);
  return readings.point ? readings.point : readings.comma;
}

void Values::note_mark(const Spot& spot, DecimalMark mark) {
  DecimalMark& seen = evidence_->seen[spot.sheet];
  seen = joined(seen, mark);
  if (first_mark_.try_emplace(spot.sheet, mark).first->second != mark) {
    warn_once(spot, "mixed_decimal_marks",
              "the table has both decimal points and decimal commas; check " + in_quotes(spot.text()));
  }
}

std::optional<double> Values::settle_ambiguity(const Spot& spot, const NumberReadings& readings) {
  evidence_->was_needed = true;
  if (!evidence_->complete) return readings.point;

  DecimalMark in_table = DecimalMark::unknown;
  DecimalMark in_like_tables = DecimalMark::unknown;
  for (const auto& [sheet, mark] : evidence_->seen) {
    if (sheet == spot.sheet) in_table = mark;
    if (sheet->separator == spot.sheet->separator) in_like_tables = joined(in_like_tables, mark);
  }
  if (const std::optional<double> value = reading_under(in_table, readings)) return value;

  const bool plain_csv = spot.sheet->separator == ',' && spot.text().find(',') == std::string_view::npos;
  if (plain_csv && joined(in_like_tables, DecimalMark::point) == DecimalMark::point) return readings.point;
  if (const std::optional<double> value = reading_under(in_like_tables, readings)) {
    warn_once(
        spot, "assumed_decimal_mark",
        in_quotes(spot.text()) + " was read as " + plain_text(*value) +
            ", with the decimal mark of the other tables; set import.decimal to point or comma to be sure");
    return value;
  }
  findings_->fault(spot.place(), "ambiguous_number",
                   in_quotes(spot.text()) + " could be " + plain_text(*readings.point) + " or " +
                       plain_text(*readings.comma) + "; set import.decimal to point or comma");
  return std::nullopt;
}

bool Values::same_currency(const Spot& spot, std::string_view currency) {
  if (currency_.empty()) currency_ = currency;
  if (currency.empty() || currency == currency_) return true;
  findings_->fault(spot.place(), "mixed_currencies",
                   in_quotes(spot.text()) + " is not in " + std::string(currency_) +
                       ", as other amounts are; convert them all to one currency");
  return false;
}

void Values::warn_once(const Spot& spot, const std::string& code, const std::string& message) {
  if (said_.emplace(spot.sheet, code).second) findings_->warn(spot.place(), code, message);
}

}  // namespace depotwise::api::tables
