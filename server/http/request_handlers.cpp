// Preparing a request without solving it.
#include <nlohmann/json.hpp>

#include "depotwise/api/examples.hpp"
#include "depotwise/api/run.hpp"
#include "depotwise/api/tables/export.hpp"
#include "depotwise/server/http/fields.hpp"
#include "depotwise/server/http/handler_support.hpp"
#include "depotwise/server/http/multipart.hpp"

namespace depotwise::server {
namespace {

std::vector<api::NamedFile> uploaded_files(const HttpRequest& request) {
  if (request.body.empty()) {
    throw HttpError(400, "empty_body",
                    "Send CSV files as multipart/form-data, or a workbook or zip as the body.");
  }
  if (media_type(request) == "multipart/form-data") {
    return parse_multipart(request.header("content-type"), request.body);
  }
  return {{"upload", request.body}};
}

}  // namespace

Reply validate_request(Context& context, const HttpRequest& request) {
  return json_response(api::to_json(api::validate(json_body(request), context.settings.request_limits)));
}

Reply import_request(Context& context, const HttpRequest& request) {
  api::ImportOptions options = context.settings.import_limits;
  options.limits = context.settings.request_limits;
  options.encoding = request.parameter("encoding").value_or("");
  options.decimal = choice_parameter(request, "decimal", {"point", "comma"}).value_or("");
  const bool with_warnings = choice_parameter(request, "include", {"warnings"}).has_value();

  api::ImportedRequest imported = api::import_tables(uploaded_files(request), options);
  std::string body = std::move(imported.request);
  if (with_warnings) {
    const nlohmann::ordered_json warnings = imported.warnings;
    body = "{\"request\":" + body +
           ",\"warnings\":" + warnings.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace) + "}";
  }
  return json_response(std::move(body)).set("Import-Warnings", std::to_string(imported.warnings.size()));
}

Reply get_template(Context&, const HttpRequest&) {
  return download(api::workbook_media_type, api::template_workbook(), "depotwise-template.xlsx");
}

Reply list_examples(Context&, const HttpRequest&) {
  return json_response(api::examples_json());
}

Reply get_example(Context&, const HttpRequest& request) {
  const auto example = api::example(request.subject);
  if (!example) throw HttpError(404, "not_found", "There is no such example. /v1/examples lists them.");
  return json_response(std::string(*example));
}

}  // namespace depotwise::server
