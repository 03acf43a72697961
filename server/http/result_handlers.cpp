// What a job was given and what it found.
#include "depotwise/api/meter.hpp"
#include "depotwise/api/report/report.hpp"
#include "depotwise/api/tables/export.hpp"
#include "depotwise/server/config/text.hpp"
#include "depotwise/server/http/conditions.hpp"
#include "depotwise/server/http/fields.hpp"
#include "depotwise/server/http/handler_support.hpp"
#include "depotwise/server/http/query_response.hpp"
#include "depotwise/server/http/routes.hpp"

namespace depotwise::server {
namespace {

/// By the route's extension, or else by the parameter `format`.
std::string_view format_of(const HttpRequest& request, const std::vector<std::string_view>& formats) {
  const std::string_view extension = cut(request.route->pattern, '.').second;
  return extension.empty() ? choice_parameter(request, "format", formats).value_or("json") : extension;
}

void require_result(const Job& job) {
  if (!is_final(job.state)) {
    throw HttpError(409, "not_ready", "The job is " + std::string(name_of(job.state)) + ".", retry_after(1));
  }
  if (!job.has_result) {
    throw HttpError(409, "no_result",
                    job.error ? "The job failed: " + job.error->message
                              : "The job was cancelled before it had a result.");
  }
}

std::string required_result(Context& context, const Job& job) {
  require_result(job);
  std::optional<std::string> result = stored_result(context, job);
  if (!result) throw no_such_job();
  return std::move(*result);
}

HttpResponse formatted_result(Context& context, const HttpRequest& request, const Job& job,
                              std::string_view format, std::string_view table) {
  std::string result = required_result(context, job);
  if (format == "json") return json_response(std::move(result));
  api::charge((format == "xlsx" ? 2 : 1) * api::tree_bytes_per_byte * result.size());
  if (format == "xlsx")
    return download(api::workbook_media_type, api::result_workbook(result), job.id + ".xlsx");
  if (format == "html") {
    return download(
        api::report_media_type,
        api::result_report(stored_request(context, request), result, context.settings.request_limits),
        job.id + ".html");
  }
  return download(api::csv_media_type, api::result_csv(result, table),
                  job.id + '-' + std::string(table) + ".csv");
}

}  // namespace

Reply get_result(Context& context, const HttpRequest& request) {
  const std::string_view format = format_of(request, {"json", "xlsx", "csv", "html"});
  const std::vector<std::string>& tables = api::result_table_names();
  const auto table = choice_parameter(request, "table", {tables.begin(), tables.end()});
  if (table && format != "csv") throw invalid_parameter("table", "needs format=csv");

  return after_preferred_wait(
      context, request, *requested_job(context, request), [&context, &request, format, table] {
        const JobPtr job = requested_job(context, request);
        require_result(*job);
        return unless_held(request, etag_of(*job), [&] {
          return formatted_result(context, request, *job, format, table.value_or("summary"));
        });
      });
}

Reply get_request(Context& context, const HttpRequest& request) {
  return json_response(stored_request(context, request));
}

Reply get_scenarios(Context& context, const HttpRequest& request) {
  return with_answer(json_response(""), context.settings.jobs,
                     {.verb = Order::Verb::scenarios, .request = stored_request(context, request)});
}

Reply get_flows(Context& context, const HttpRequest& request) {
  const bool as_csv = format_of(request, {"json", "csv"}) == "csv";
  Order order{.verb = as_csv ? Order::Verb::flows_csv : Order::Verb::flows};
  order.flows = {.scenario = number_parameter(request, "scenario"),
                 .recommended = choice_parameter(request, "plan", {"recommended"}).has_value(),
                 .customer = text_parameter(request, "customer"),
                 .center = text_parameter(request, "center"),
                 .product = text_parameter(request, "product")};
  const JobPtr job = requested_job(context, request);
  order.result = required_result(context, *job);
  order.request = stored_request(context, request);
  return with_answer(as_csv ? download(api::csv_media_type, "", job->id + "-flows.csv") : json_response(""),
                     context.settings.jobs, std::move(order));
}

}  // namespace depotwise::server
