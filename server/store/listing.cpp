#include "depotwise/server/store/listing.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <tuple>

#include "depotwise/core/model/diagnostics.hpp"
#include "depotwise/server/store/job_rows.hpp"
#include "depotwise/server/store/turns.hpp"

namespace depotwise::server {
namespace {

constexpr std::size_t most_label_filters = 8;

/// A statement that grows a clause at a time, with its arguments.
struct Selection {
  /// Each {} of the clause stands for one argument.
  template <class... Arguments>
  void add(std::string_view clause, const Arguments&... arguments) {
    (parameters.emplace_back(arguments), ...);
    std::size_t number = parameters.size() - sizeof...(arguments);
    for (std::size_t place = 0; (place = clause.find("{}")) != clause.npos; clause.remove_prefix(place + 2)) {
      text += fmt::format("{}${}", clause.substr(0, place), ++number);
    }
    text += clause;
  }

  std::string text;
  std::vector<sql::Parameter> parameters;
};

/// Each condition once, and those with a value first. Statements stay prepared, so their variety is bounded.
std::vector<LabelFilter> tidied(std::vector<LabelFilter> filters) {
  const auto key = [](const LabelFilter& filter) {
    return std::tuple(!filter.value, filter.name, filter.value);
  };
  std::ranges::sort(filters, {}, key);
  const auto same = [&](const LabelFilter& a, const LabelFilter& b) { return key(a) == key(b); };
  filters.erase(std::unique(filters.begin(), filters.end(), same), filters.end());
  return filters;
}

Selection selection_for(const JobQuery& query, const std::vector<LabelFilter>& labels) {
  Selection selection{"SELECT " + job_columns};
  selection.add(" FROM jobs WHERE owner = {}", query.owner);
  if (query.cursor) selection.add(" AND number < {}", *query.cursor);
  if (query.state) selection.add(" AND state = {}", name_of(*query.state));
  if (query.name) selection.add(" AND name = {}", sql::Bytes{*query.name});
  if (query.parent) selection.add(" AND parent = {}", *query.parent);
  if (query.created_after || query.created_before) {
    selection.add(" AND created_at >= {} AND created_at < {}",
                  query.created_after.value_or(Timestamp::min()).time_since_epoch().count(),
                  query.created_before.value_or(Timestamp::max()).time_since_epoch().count());
  }
  for (const LabelFilter& label : labels) {
    selection.add(" AND number IN (SELECT job FROM labels WHERE label = {}", sql::Bytes{label.name});
    if (label.value) selection.add(" AND value = {}", sql::Bytes{*label.value});
    selection.add(")");
  }
  selection.add(" ORDER BY number DESC LIMIT {}", query.limit + 1);
  return selection;
}

}  // namespace

JobPage list_jobs_of(Database& database, const JobQuery& query) {
  const std::vector<LabelFilter> labels = tidied(query.labels);
  if (labels.size() > most_label_filters) {
    throw InputError("", "invalid_labels",
                     fmt::format("Jobs can be listed by {} labels at once.", most_label_filters));
  }
  if (query.parent && !is_job_id(*query.parent)) return {};
  const Selection selection = selection_for(query, labels);
  SessionPtr session = database.session();
  sql::Rows rows = session->execute(selection.text, selection.parameters);
  std::vector<Job> jobs;
  for (auto& row : rows) jobs.push_back(read_job(database, row));
  JobPage page;
  if (jobs.size() > query.limit) {
    page.next_cursor = jobs.back().number + 1;
    jobs.pop_back();
  }
  place_in_queue(*session, jobs);
  session.reset();
  for (Job& job : jobs) page.jobs.push_back(rendered(std::move(job)));
  return page;
}

}  // namespace depotwise::server
