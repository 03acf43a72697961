// API keys. The server knows only their hashes: a key is 256 random bits, so a fast hash is enough.
#pragma once

#include <span>
#include <string>
#include <string_view>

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

}  // namespace depotwise::server
