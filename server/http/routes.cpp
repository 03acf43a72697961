#include "depotwise/server/http/routes.hpp"

#include <algorithm>
#include <cctype>

namespace depotwise::server {

std::span<const Route> routes() {
  using enum Audience;
  using enum Effort;
  static const std::vector<Route> table = {
      {"GET", "/v1/jobs/{id}", client, light, get_job, {"include"}, peek_job},
      {"DELETE", "/v1/jobs/{id}", client, light, delete_job},
      {"PATCH", "/v1/jobs/{id}", client, light, update_job},
      {"POST", "/v1/jobs", client, light, submit_job, {"webhook_url", "include", "keep"}},
      {"GET",
       "/v1/jobs",
       client,
       light,
       list_jobs,
       {"state", "label", "name", "parent", "created_after", "created_before", "limit", "cursor"}},
      {"GET", "/v1/jobs/{id}/events", client, light, follow_job},
      {"POST", "/v1/jobs/{id}/cancel", client, light, cancel_job},
      {"POST", "/v1/jobs/{id}/rerun", client, light, rerun_job, {"webhook_url", "include", "keep"}},

      {"GET", "/v1/jobs/{id}/result", client, light, get_result, {"format", "table"}},
      {"GET", "/v1/jobs/{id}/result.html", client, light, get_result},
      {"GET", "/v1/jobs/{id}/result.xlsx", client, light, get_result},
      {"GET", "/v1/jobs/{id}/result.csv", client, light, get_result, {"table"}},
      {"GET", "/v1/jobs/{id}/request", client, light, get_request},
      {"GET", "/v1/jobs/{id}/scenarios", client, heavy, get_scenarios},
      {"GET",
       "/v1/jobs/{id}/flows",
       client,
       heavy,
       get_flows,
       {"scenario", "plan", "customer", "center", "product", "format"}},
      {"GET",
       "/v1/jobs/{id}/flows.csv",
       client,
       heavy,
       get_flows,
       {"scenario", "plan", "customer", "center", "product"}},

      {"POST", "/v1/validate", client, light, validate_request},
      {"POST", "/v1/import", client, heavy, import_request, {"encoding", "decimal", "include"}},
      {"GET", "/v1/import/template", client, light, get_template},
      {"GET", "/v1/examples", client, light, list_examples},
      {"GET", "/v1/examples/{name}", client, light, get_example},

      {"GET", "/healthz", prober, instant, get_health},
      {"GET", "/readyz", prober, light, get_readiness},
      {"GET", "/metrics", monitor, light, get_metrics},
      {"GET", "/openapi.yaml", browser, light, get_spec},
      {"GET", "/docs", browser, light, get_asset},
      {"GET", "/", browser, light, get_asset},
      {"GET", "/assets/{name}", browser, light, get_asset},
  };
  return table;
}

std::optional<std::string_view> match_path(std::string_view pattern, std::string_view path) {
  const std::size_t open = pattern.find('{');
  if (open == pattern.npos) return pattern == path ? std::optional<std::string_view>("") : std::nullopt;
  if (!path.starts_with(pattern.substr(0, open))) return std::nullopt;

  const std::string_view parameter = path.substr(open, path.find('/', open) - open);
  // Ids and names hold nothing else, so no other byte need ever reach a store, a header or a log.
  const auto plain = [](unsigned char c) { return std::isalnum(c) || c == '-' || c == '_' || c == '.'; };
  if (parameter.empty() || !std::ranges::all_of(parameter, plain)) return std::nullopt;
  if (path.substr(open + parameter.size()) != pattern.substr(pattern.find('}') + 1)) return std::nullopt;
  return parameter;
}

}  // namespace depotwise::server
