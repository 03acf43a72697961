#include "depotwise/server/web/assets.hpp"

#include <functional>
#include <map>

#include "depotwise/embedded/web.hpp"

namespace depotwise::server {
namespace {

using AssetsByPath = std::map<std::string, Asset, std::less<>>;

std::string_view asset_content_type(std::string_view name) {
  if (name.ends_with(".html")) return "text/html; charset=utf-8";
  if (name.ends_with(".js")) return "text/javascript; charset=utf-8";
  if (name.ends_with(".css")) return "text/css; charset=utf-8";
  if (name.ends_with(".json")) return "application/json";
  if (name.ends_with(".svg")) return "image/svg+xml";
  return "text/plain; charset=utf-8";
}

std::string asset_path(std::string_view name) {
  if (name == "index.html") return "/";
  if (name == "docs.html") return "/docs";
  return "/assets/" + std::string(name);
}

AssetsByPath index_assets() {
  AssetsByPath assets;
  for (const auto& file : embedded::web::files()) {
    if (file.name.ends_with(".gz")) continue;
    assets[asset_path(file.name)] = {
        .content_type = asset_content_type(file.name),
        .bytes = file.bytes,
        .gzipped = embedded::web::find(std::string(file.name) + ".gz").value_or(""),
        .etag = "W/\"" + std::to_string(std::hash<std::string_view>{}(file.bytes)) + "\"",
    };
  }
  return assets;
}

}  // namespace

const Asset* find_asset(std::string_view path) {
  static const AssetsByPath assets = index_assets();
  const auto found = assets.find(path);
  return found == assets.end() ? nullptr : &found->second;
}

}  // namespace depotwise::server
