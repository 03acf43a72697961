#include "depotwise/server/http/job_filters.hpp"

#include <algorithm>
#include <regex>

#include "depotwise/api/json/field.hpp"
#include "depotwise/server/config/text.hpp"
#include "depotwise/server/http/fields.hpp"

namespace depotwise::server {
namespace {

/// RFC 3339, or a date alone for its start in UTC. A space stands for the "+" that a URL did not escape.
std::optional<Timestamp> moment_in(const std::string& text) {
  using namespace std::chrono;
  static const std::regex form(R"((\d{4})-(\d\d)-(\d\d)(?:[Tt ]([01]\d|2[0-3]):([0-5]\d):([0-5]\d|60))"
                               R"((?:\.(\d{1,9}))?(?:[Zz]|([-+ ])([01]\d|2[0-3]):([0-5]\d)))?)");
  std::smatch parts;
  if (!std::regex_match(text, parts, form)) return std::nullopt;
  const auto number = [&](int part) { return parts[part].matched ? std::stoi(parts[part]) : 0; };
  const year_month_day date = year(number(1)) / number(2) / number(3);
  if (!date.ok()) return std::nullopt;
  const nanoseconds fraction(std::stol((parts[7].str() + "000000000").substr(0, 9)));
  const minutes offset = (hours(number(9)) + minutes(number(10))) * (parts[8] == "-" ? -1 : 1);
  return sys_days(date) + hours(number(4)) + minutes(number(5)) + seconds(number(6)) - offset +
         ceil<milliseconds>(fraction);
}

std::optional<Timestamp> moment_parameter(const HttpRequest& request, std::string_view name) {
  const auto text = request.parameter(name);
  if (!text) return std::nullopt;
  if (const auto moment = moment_in(std::string(*text))) return moment;
  throw invalid_parameter(name, "must be a date such as 2031-03-01, or a time such as 2031-03-01T09:30:00Z");
}

LabelFilter label_filter(std::string_view text) {
  const auto [name, value] = cut(text, '=');
  LabelFilter filter{std::string(name)};
  if (name.size() < text.size()) filter.value = value;
  try {
    check_labels({{filter.name, std::string(value)}});
  } catch (const InputError&) {
    throw invalid_parameter("label", "must be a label's name, or its name=value");
  }
  return filter;
}

}  // namespace

JobQuery job_query(const HttpRequest& request) {
  constexpr std::size_t most_label_filters = 8;
  JobQuery query{.owner = request.owner};
  if (const auto state =
          choice_parameter(request, "state", {"queued", "running", "succeeded", "failed", "cancelled"})) {
    query.state = job_state_named(*state);
  }
  query.limit = number_parameter(request, "limit", 1, 1'000).value_or(query.limit);
  if (const auto cursor = request.parameter("cursor")) {
    query.cursor = whole_number(*cursor);
    if (!query.cursor) throw invalid_parameter("cursor", "must be a page's next_cursor");
  }
  query.name = text_parameter(request, "name");
  query.parent = text_parameter(request, "parent");
  query.created_after = moment_parameter(request, "created_after");
  query.created_before = moment_parameter(request, "created_before");
  for (const auto& parameter : request.query) {
    if (parameter.first == "label") query.labels.push_back(label_filter(parameter.second));
  }
  if (query.labels.size() > most_label_filters)
    throw invalid_parameter("label", "may be given " + std::to_string(most_label_filters) + " times");
  return query;
}

JobChanges job_changes(std::string_view patch) {
  api::Reader reader(patch, {});
  const api::Field root = reader.root();
  if (!root) root.wrong_type("an object");
  root.object({"labels", "keep"});
  const api::Field labels = root["labels"];
  JobChanges changes{.clear_labels = labels.is_explicit_null(), .keep = root["keep"].flag()};
  if (root["keep"].is_explicit_null()) changes.keep = false;
  if (labels && !labels.is_object()) {
    labels.wrong_type("an object of texts");
  } else if (labels.within_limit(labels.size(), 1'000, "changes of labels")) {
    for (const api::Field label : labels.items()) changes.labels.emplace(label.key(), label.text());
  }
  throw_if_any(reader.faults());
  return changes;
}

}  // namespace depotwise::server
