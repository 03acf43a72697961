#include <algorithm>

#include "depotwise/api/json/encode/encode.hpp"
#include "depotwise/api/run.hpp"

namespace depotwise::api {

Validation validate(std::string_view request, const Limits& limits) {
  Request decoded;
  Validation validation{.errors = decode_request(request, limits, Decoding::check, decoded)};
  validation.name = decoded.name;
  validation.labels = decoded.job_labels;
  validation.warnings = decoded.warnings;
  validation.size = decoded.size;
  if (!validation.errors.empty()) return validation;

  const Inquiry& question = decoded.question;
  validation.memory_bytes = memory_needed(decoded, threads_that_fit(decoded, limits));
  const std::size_t searches = searches_of(question).size();
  // Beside a single search, the recommendation is not worth the two more processes that a split takes.
  validation.parts = searches + (searches > 1 && decoded.recommendation ? 1 : 0);
  validation.time_limit_seconds = question.options.time_limit_seconds;
  const auto was_looked_up = [](const NodeDetails& node) { return !node.town.empty(); };
  if (std::ranges::any_of(decoded.site_details, was_looked_up) ||
      std::ranges::any_of(decoded.customer_details, was_looked_up))
    validation.nodes_json = dump(encode_nodes(decoded));
  return validation;
}

std::string to_json(const Validation& validation) {
  const SupplyChainSize& size = validation.size;
  Json json{{"valid", validation.errors.empty()},
            {"name", or_null(validation.name)},
            {"errors", encode_faults(validation.errors)},
            {"warnings", encode_warnings(validation.warnings)},
            {"size",
             {{"suppliers", size.suppliers},
              {"centers", size.centers},
              {"customers", size.customers},
              {"products", size.products},
              {"lanes", size.lanes},
              {"scenarios", size.scenarios},
              {"varying", size.varying},
              {"searches", validation.parts},
              {"memory_bytes", validation.memory_bytes}}}};
  if (!validation.nodes_json.empty()) json["nodes"] = Json::parse(validation.nodes_json);
  return dump(json);
}

}  // namespace depotwise::api
