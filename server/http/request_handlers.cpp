// Preparing a request without solving it.
#include <algorithm>
#include <optional>

#include "depotwise/api/examples.hpp"
#include "depotwise/api/json/json.hpp"
#include "depotwise/api/meter.hpp"
#include "depotwise/api/run.hpp"
#include "depotwise/api/tables/export.hpp"
#include "depotwise/server/config/text.hpp"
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
  api::charge(request.body.size());
  if (media_type(request) == "multipart/form-data") {
    return parse_multipart(request.header("content-type"), request.body);
  }
  return {{"upload", request.body}};
}

/// Takes out the part that is a matching, if there are others: the field `matching`, or a .json file that is
/// no request.
std::optional<api::NamedFile> take_matching(std::vector<api::NamedFile>& files) {
  const auto found = std::find_if(files.begin(), files.end(), [](const api::NamedFile& file) {
    return file.name == "matching" ||
           (lowered(file.name).ends_with(".json") && file.content.find("\"network\"") == std::string::npos);
  });
  if (found == files.end() || files.size() == 1) return std::nullopt;
  api::NamedFile matching = std::move(*found);
  files.erase(found);
  return matching;
}

}  // namespace

Reply validate_request(Context& context, const HttpRequest& request) {
  return json_response(api::to_json(validated(context, json_body(request))));
}

Reply import_request(Context& context, const HttpRequest& request) {
  api::ImportOptions options = context.settings.import_limits;
  options.limits = context.settings.request_limits;
  options.encoding = request.parameter("encoding").value_or("");
  options.decimal = choice_parameter(request, "decimal", {"point", "comma"}).value_or("");
  const auto include = choice_parameter(request, "include", {"warnings", "matching"});
  std::vector<api::NamedFile> files = uploaded_files(request);
  options.matching = take_matching(files);
  if (include == "matching") return json_response(api::review_tables(files, options));

  api::ImportedRequest imported = api::import_tables(files, options);
  std::string body = std::move(imported.request);
  if (include) {
    const std::string rest =
        api::dump({{"warnings", imported.warnings}, {"conversions", imported.conversions}});
    body = "{\"request\":" + body + "," + rest.substr(1);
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
