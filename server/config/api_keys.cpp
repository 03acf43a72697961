#include "depotwise/server/config/api_keys.hpp"

#include <openssl/crypto.h>
#include <openssl/evp.h>
#include <openssl/rand.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <stdexcept>

namespace depotwise::server {
namespace {

constexpr std::string_view hash_marker = ":sha256:";
constexpr std::string_view hash_digits = "0123456789abcdef";
using Bits256 = std::array<unsigned char, 32>;

std::string hexadecimal(const Bits256& bytes) {
  std::string text;
  for (const unsigned char byte : bytes) {
    text += hash_digits[byte >> 4];
    text += hash_digits[byte & 15];
  }
  return text;
}

void check_key_name(std::string_view name) {
  const auto allowed = [](unsigned char c) { return std::isalnum(c) || c == '.' || c == '_' || c == '-'; };
  if (name.empty() || name.size() > 64 || !std::ranges::all_of(name, allowed)) {
    throw std::invalid_argument("a key's name is 1 to 64 letters, digits, dots, dashes and underscores");
  }
}

}  // namespace

std::string sha256_hex(std::string_view bytes) {
  Bits256 digest{};
  if (EVP_Digest(bytes.data(), bytes.size(), digest.data(), nullptr, EVP_sha256(), nullptr) != 1) {
    throw std::runtime_error("OpenSSL cannot compute SHA-256");
  }
  return hexadecimal(digest);
}

std::string generate_api_key() {
  Bits256 secret{};
  if (RAND_bytes(secret.data(), secret.size()) != 1) throw std::runtime_error("OpenSSL has no random bytes");
  return "dw_" + hexadecimal(secret);
}

std::string api_key_entry(std::string_view name, std::string_view key) {
  check_key_name(name);
  return std::string(name).append(hash_marker).append(sha256_hex(key));
}

ApiKey parse_api_key_entry(std::string_view entry) {
  const std::size_t marker = entry.find(hash_marker);
  const std::string_view hash = marker == entry.npos ? "" : entry.substr(marker + hash_marker.size());
  if (hash.size() != 64 || hash.find_first_not_of(hash_digits) != hash.npos) {
    throw std::invalid_argument("each entry is NAME:sha256:HASH, as `depotwise keys new NAME` prints it");
  }
  check_key_name(entry.substr(0, marker));
  return {std::string(entry.substr(0, marker)), std::string(hash)};
}

const ApiKey* find_api_key(std::span<const ApiKey> keys, std::string_view key) {
  const std::string hash = sha256_hex(key);
  const ApiKey* found = nullptr;
  for (const ApiKey& known : keys) {
    if (CRYPTO_memcmp(known.hash.data(), hash.data(), hash.size()) == 0) found = &known;
  }
  return found;
}

bool KeyRing::required() const {
  const std::lock_guard lock(mutex_);
  return required_;
}

std::optional<std::string> KeyRing::owner_of(std::string_view key) const {
  const std::lock_guard lock(mutex_);
  const ApiKey* known = find_api_key(keys_, key);
  return known ? std::optional(known->name) : std::nullopt;
}

void KeyRing::replace(std::vector<ApiKey> keys) {
  const std::lock_guard lock(mutex_);
  keys_ = std::move(keys);
  required_ = required_ || !keys_.empty();
}

}  // namespace depotwise::server
