// Reads cells as text or numbers. Each call gives nothing for an empty cell, or for one that it reports as a
// fault.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <string_view>

#include "depotwise/api/tables/files/number.hpp"
#include "depotwise/api/tables/request/findings.hpp"
#include "depotwise/api/tables/request/spot.hpp"

namespace depotwise::api::tables {

enum class ValueKind {
  text,
  amount,      ///< May have a currency sign and thousands separators.
  limit,       ///< An amount, or a word for none, such as "unlimited".
  fraction,    ///< Never in the thousands, and may be a percentage.
  coordinate,  ///< Never in the thousands. Often pasted from elsewhere, so it says nothing of its table's
               ///< decimal mark.
};

enum class DecimalMark : std::uint8_t { unknown = 0, point = 1, comma = 2, both = 3 };

/// What decides whether 1.234 is more than a thousand. As a later cell may tell, an import that `was_needed`
/// this is read again, with all that the first reading saw.
struct DecimalEvidence {
  DecimalMark stated = DecimalMark::unknown;
  std::map<const Sheet*, DecimalMark> seen;
  bool complete = false;
  bool was_needed = false;
};

class Values {
 public:
  Values(Findings& findings, DecimalEvidence& evidence) : findings_(&findings), evidence_(&evidence) {}

  std::optional<std::string_view> text(const Spot& spot);
  std::optional<double> number(const Spot& spot, ValueKind kind);

  /// Reports the cell if it is empty.
  bool require(const Spot& spot, std::string_view what);

 private:
  std::optional<double> choose(const Spot& spot, const NumberReadings& readings);
  std::optional<double> settle_ambiguity(const Spot& spot, const NumberReadings& readings);
  void note_mark(const Spot& spot, DecimalMark mark);
  bool same_currency(const Spot& spot, std::string_view currency);
  void warn_once(const Spot& spot, const std::string& code, const std::string& message);

  Findings* findings_;
  DecimalEvidence* evidence_;
  std::string_view currency_;
  std::map<const Sheet*, DecimalMark> first_mark_;
  std::set<std::pair<const Sheet*, std::string>> said_;
};

}  // namespace depotwise::api::tables
