// One reading of the tables into a request: what its steps share, and the steps.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "depotwise/api/tables/request/columns.hpp"
#include "depotwise/api/tables/request/draft.hpp"
#include "depotwise/api/tables/request/sources.hpp"
#include "depotwise/api/tables/request/tier.hpp"

namespace depotwise::api::tables {

/// The settings that begin with "import.", which speak of the tables and not of the request.
struct ImportSettings {
  enum class Gaps { refuse, zero, base, drop };

  std::string code_page;
  DecimalMark decimal = DecimalMark::unknown;
  Gaps gaps = Gaps::refuse;
  bool sum_repeats = false;
  bool skip_unknown_customers = false;
};

/// The scenarios so far, by the name of their period.
struct Periods {
  std::vector<Spot> spots;
  std::unordered_map<std::string_view, std::optional<std::size_t>>
      positions;  ///< None for one that was dropped.
};

struct Reading {
  Reading(const Sources& tables, ImportSettings import_settings, const Limits& request_limits,
          DecimalEvidence& evidence)
      : sources(tables),
        settings(std::move(import_settings)),
        limits(request_limits),
        allowance(tables.allowance()),
        findings(tables.findings()),
        values(findings, evidence) {}

  const Sources& sources;
  ImportSettings settings;
  Limits limits;
  Allowance allowance;
  Findings findings;
  Values values;
  Draft draft;
  Tiers tiers;
  Periods periods;

  /// Copies a cell, unless it is empty or at fault, to the field of `owner` that its column names.
  void copy(const Path& owner, const Column& column, const Spot& spot);

  /// The node whose id is in a cell. Reports the cell if it has none.
  std::optional<std::size_t> node_at(const Spot& spot, const Tier& tier);

  /// Adds a scenario, with the cell's text as its id unless the cell is empty.
  Path add_period(const Spot& name);
};

/// Throws TableError, before the memory for so many is spent.
void check_limit(const Sheet& sheet, std::size_t count, std::size_t limit, std::string_view things);

/// Needs no other table, and comes first because it says how to read them.
ImportSettings read_import_settings(const Sources& sources);

void read_nodes(Reading& reading);

/// Each of these needs the nodes.
void read_lanes(Reading& reading);
void read_settings(Reading& reading);
void read_history(Reading& reading);
/// The tables `periods` and `outages`, after any history.
void read_periods(Reading& reading);

}  // namespace depotwise::api::tables
