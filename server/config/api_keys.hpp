// API keys. The server knows only their hashes: a key is 256 random bits, so a fast hash is enough.
#pragma once

#include <mutex>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace depotwise::server {

struct ApiKey {
  std::string name;  ///< The owner of the jobs submitted with it.
  std::string hash;  ///< SHA-256, in lower-case hexadecimal.
};

std::string sha256_hex(std::string_view bytes);

std::string generate_api_key();

/// "NAME:sha256:HASH", as `access.keys` holds it. Throws std::invalid_argument for an unusable name.
std::string api_key_entry(std::string_view name, std::string_view key);

/// Throws std::invalid_argument, without quoting the entry: it may be a key pasted by mistake.
ApiKey parse_api_key_entry(std::string_view entry);

/// The entry that `key` opens, or null. The time taken does not depend on which, if any, that is.
const ApiKey* find_api_key(std::span<const ApiKey> keys, std::string_view key);

/// The keys that a running server accepts. Thread-safe.
class KeyRing {
 public:
  explicit KeyRing(std::vector<ApiKey> keys) { replace(std::move(keys)); }

  /// Whether it has ever had a key. Removing the last one shuts everyone out; it does not let everyone in.
  [[nodiscard]] bool required() const;

  [[nodiscard]] std::optional<std::string> owner_of(std::string_view key) const;

  void replace(std::vector<ApiKey> keys);

 private:
  mutable std::mutex mutex_;
  std::vector<ApiKey> keys_;
  bool required_ = false;
};

}  // namespace depotwise::server
