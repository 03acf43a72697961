// Probes, metrics and pages.
#include "depotwise/embedded/spec.hpp"
#include "depotwise/server/http/conditions.hpp"
#include "depotwise/server/http/fields.hpp"
#include "depotwise/server/http/handlers.hpp"
#include "depotwise/server/web/assets.hpp"

namespace depotwise::server {

Reply get_health(Context&, const HttpRequest&) {
  return json_response(R"({"status":"ok","version":")" DEPOTWISE_VERSION "\"}");
}

Reply get_readiness(Context& context, const HttpRequest& request) {
  if (context.draining) throw HttpError(503, "draining", "The server is stopping.", retry_after(5));
  context.store.check();
  return get_health(context, request);
}

Reply get_metrics(Context& context, const HttpRequest& request) {
  std::optional<StoreCounts> counts;
  try {
    counts = context.store.counts();
  } catch (const StoreUnavailable& error) {
    log_failure(request, error.what());
  }
  return HttpResponse{200, "text/plain; version=0.0.4; charset=utf-8",
                      context.metrics.render(counts, context.worker_stats(), context.memory)};
}

Reply get_spec(Context&, const HttpRequest&) {
  return HttpResponse{200, "application/yaml", std::string(embedded::spec::find("openapi.yaml").value())};
}

Reply get_asset(Context&, const HttpRequest& request) {
  const Asset* asset = find_asset(request.path());
  if (!asset) throw HttpError(404, "not_found", "There is no such file.");

  return unless_held(request, asset->etag,
                     [&] {
                       const bool compressed = accepts_gzip(request);
                       HttpResponse response{200, asset->content_type,
                                             std::string(compressed ? asset->gzipped : asset->bytes)};
                       if (compressed) response.set("Content-Encoding", "gzip");
                       return response;
                     })
      .set("Content-Security-Policy", std::string(asset_security_policy))
      .set("Referrer-Policy", "no-referrer");
}

}  // namespace depotwise::server
