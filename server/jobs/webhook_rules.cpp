// Where a webhook may go, and how it is signed.
#include <fmt/format.h>
#include <openssl/evp.h>
#include <openssl/hmac.h>
#include <strings.h>

#include <algorithm>
#include <array>
#include <stdexcept>

#include "depotwise/server/jobs/webhooks.hpp"
#include "depotwise/server/lazy/libcurl.hpp"

namespace depotwise::server {
namespace {

constexpr std::size_t longest_webhook_url = 2048;

/// Read by the same parser that will make the call, so the two cannot disagree about the host.
class ParsedUrl {
 public:
  explicit ParsedUrl(const std::string& text) : url_(curl_url(), curl_url_cleanup) {
    const bool printable = std::all_of(text.begin(), text.end(), [](char c) { return c > ' ' && c <= '~'; });
    if (!printable || curl_url_set(url_.get(), CURLUPART_URL, text.c_str(), 0) != CURLUE_OK) url_.reset();
  }

  /// Empty if it is absent, or the text was no URL.
  [[nodiscard]] std::string part(CURLUPart which, unsigned flags = 0) const {
    char* value = nullptr;
    if (!url_ || curl_url_get(url_.get(), which, &value, flags) != CURLUE_OK) return {};
    return std::unique_ptr<char, void (*)(void*)>(value, curl_free).get();
  }

 private:
  std::unique_ptr<CURLU, void (*)(CURLU*)> url_;
};

/// A secret that starts with "whsec_" is base64, as the standard's libraries expect. Any other is used as it
/// is.
std::string signing_key(std::string_view secret) {
  constexpr std::string_view prefix = "whsec_";
  if (!secret.starts_with(prefix)) return std::string(secret);
  secret.remove_prefix(prefix.size());
  std::string key(secret.size(), '\0');
  const int size =
      EVP_DecodeBlock(reinterpret_cast<unsigned char*>(key.data()),
                      reinterpret_cast<const unsigned char*>(secret.data()), static_cast<int>(secret.size()));
  const int padding = static_cast<int>(std::count(secret.begin(), secret.end(), '='));
  if (size <= padding)
    throw std::invalid_argument("webhooks.secret starts with whsec_, but the rest is not base64");
  key.resize(size - padding);
  return key;
}

}  // namespace

void check_webhook_settings(const WebhookSettings& settings) {
  if (settings.allowed_hosts.empty()) return;
  if (signing_key(settings.secret).empty()) {
    throw std::invalid_argument("webhooks.secret is needed when webhooks.allowed_hosts is set");
  }
  for (const auto& host : settings.allowed_hosts) {
    if (host.find_first_of("/@*?#") != std::string::npos ||
        ParsedUrl("http://" + host).part(CURLUPART_HOST).empty()) {
      throw std::invalid_argument(
          fmt::format("webhooks.allowed_hosts: \"{}\" is not of the form host or host:port", host));
    }
  }
}

std::optional<std::string> webhook_refusal(const WebhookSettings& settings, std::string_view url) {
  if (settings.allowed_hosts.empty())
    return "This server sends no webhooks: its webhooks.allowed_hosts is empty.";
  if (url.size() > longest_webhook_url) {
    return fmt::format("The webhook's URL is longer than {} characters.", longest_webhook_url);
  }
  const ParsedUrl parsed{std::string(url)};
  if (const std::string scheme = parsed.part(CURLUPART_SCHEME); scheme != "http" && scheme != "https") {
    return "The webhook must be an http:// or https:// URL, with spaces and other characters "
           "percent-encoded.";
  }
  if (!parsed.part(CURLUPART_USER).empty() || !parsed.part(CURLUPART_PASSWORD).empty()) {
    return "The webhook's URL may not hold a user or password; check the signature instead.";
  }
  const std::string host = parsed.part(CURLUPART_HOST);
  const std::string port = parsed.part(CURLUPART_PORT, CURLU_DEFAULT_PORT);
  for (const auto& entry : settings.allowed_hosts) {
    const ParsedUrl allowed("http://" + entry);
    const std::string allowed_port = allowed.part(CURLUPART_PORT);
    if (::strcasecmp(allowed.part(CURLUPART_HOST).c_str(), host.c_str()) == 0 &&
        (allowed_port.empty() || allowed_port == port)) {
      return std::nullopt;
    }
  }
  return fmt::format("{}:{} is not among this server's webhooks.allowed_hosts.", host, port);
}

std::string webhook_signature(std::string_view secret, std::string_view id, std::int64_t unix_seconds,
                              std::string_view body) {
  const std::string key = signing_key(secret);
  const std::string content = fmt::format("{}.{}.{}", id, unix_seconds, body);
  std::array<unsigned char, 32> digest{};
  HMAC(EVP_sha256(), key.data(), static_cast<int>(key.size()),
       reinterpret_cast<const unsigned char*>(content.data()), content.size(), digest.data(), nullptr);
  std::array<unsigned char, 45> base64{};
  const int size = EVP_EncodeBlock(base64.data(), digest.data(), digest.size());
  return "v1," + std::string(base64.begin(), base64.begin() + size);
}

}  // namespace depotwise::server
