#include "depotwise/server/store/compression.hpp"

#include <zstd.h>

#include <algorithm>
#include <bit>
#include <memory>
#include <vector>

#include "depotwise/server/store/errors.hpp"

namespace depotwise::server {
namespace {

/// The length of the JSON string or number that starts the text, or else 1.
std::size_t token_length(std::string_view text) {
  std::size_t end = 1;
  if (text[0] == '"') {
    while (end < text.size() && text[end] != '"') end += text[end] == '\\' ? 2 : 1;
    return std::min(end + 1, text.size());
  }
  const auto numeric = [&](std::size_t at) {
    return (text[at] >= '0' && text[at] <= '9') || text[at] == '.';
  };
  while (numeric(0) && end < text.size() && numeric(end)) ++end;
  return end;
}

/// Orders by key the members that begin at `starts`, the last of which ends the text.
void sort_members(std::string& text, const std::vector<std::size_t>& starts) {
  std::vector<std::string_view> members;
  for (std::size_t index = 0; index < starts.size(); ++index) {
    const std::size_t end = index + 1 < starts.size() ? starts[index + 1] - 1 : text.size();
    members.push_back(std::string_view(text).substr(starts[index], end - starts[index]));
  }
  const auto key = [](std::string_view member) { return member.substr(0, member.find('"', 1)); };
  if (std::ranges::is_sorted(members, {}, key)) return;
  std::ranges::stable_sort(members, {}, key);
  std::string sorted;
  sorted.reserve(text.size() - starts[0] + 1);
  for (const std::string_view member : members) sorted.append(member).push_back(',');
  sorted.pop_back();
  text.replace(starts[0], sorted.size(), sorted);
}

/// The text without spaces, with sorted keys, and with 1.50 as 1.5. A stored difference is read against this,
/// so its output must never change; that is why no JSON library writes it.
std::string rerun_layout(std::string_view json) {
  std::string text;
  text.reserve(json.size());
  std::vector<std::vector<std::size_t>> open;  // Where each object's members start. Empty for an array.
  while (!json.empty()) {
    std::string_view token = json.substr(0, token_length(json));
    json.remove_prefix(token.size());
    const char first = token[0];
    if (first == ' ' || first == '\n' || first == '\r' || first == '\t') continue;
    if (const std::size_t point = first == '"' ? token.npos : token.find('.'); point != token.npos) {
      token = token.substr(0, std::max(token.find_last_not_of('0'), point + 1) + 1);
    }
    if (first == '{' || first == '[') open.emplace_back();
    if (first == '{' || (first == ',' && !open.empty() && !open.back().empty())) {
      open.back().push_back(text.size() + 1);
    }
    if ((first == '}' || first == ']') && !open.empty()) {
      sort_members(text, open.back());
      open.pop_back();
    }
    text += token;
  }
  return text;
}

std::size_t zstd_checked(std::size_t outcome) {
  if (ZSTD_isError(outcome) == 0) return outcome;
  throw StoreError(std::string("a stored document cannot be packed or unpacked: ") +
                   ZSTD_getErrorName(outcome));
}

}  // namespace

std::string compressed(std::string_view text, std::string_view base) {
  const std::unique_ptr<ZSTD_CCtx, std::size_t (*)(ZSTD_CCtx*)> context(ZSTD_createCCtx(), ZSTD_freeCCtx);
  if (!context) throw std::bad_alloc();
  const auto set = [&](ZSTD_cParameter parameter, int value) {
    zstd_checked(ZSTD_CCtx_setParameter(context.get(), parameter, value));
  };
  set(ZSTD_c_checksumFlag, 1);
  set(ZSTD_c_compressionLevel, base.empty() ? 1 : 3);
  const std::string prefix = rerun_layout(base);
  if (!prefix.empty()) {
    const ZSTD_bounds window = ZSTD_cParam_getBounds(ZSTD_c_windowLog);
    set(ZSTD_c_windowLog, std::clamp(static_cast<int>(std::bit_width(prefix.size() + text.size())),
                                     window.lowerBound, window.upperBound));
    set(ZSTD_c_enableLongDistanceMatching, 1);
    zstd_checked(ZSTD_CCtx_refPrefix(context.get(), prefix.data(), prefix.size()));
  }
  // Left unset, so that only the part that is used takes memory.
  const std::size_t room = ZSTD_compressBound(text.size());
  const auto bytes = std::make_unique_for_overwrite<char[]>(room);
  return {bytes.get(),
          zstd_checked(ZSTD_compress2(context.get(), bytes.get(), room, text.data(), text.size()))};
}

std::string decompressed(std::string_view bytes, std::string_view base) {
  const std::unique_ptr<ZSTD_DCtx, std::size_t (*)(ZSTD_DCtx*)> context(ZSTD_createDCtx(), ZSTD_freeDCtx);
  if (!context) throw std::bad_alloc();
  const std::string prefix = rerun_layout(base);
  zstd_checked(ZSTD_DCtx_refPrefix(context.get(), prefix.data(), prefix.size()));
  std::string text(zstd_checked(ZSTD_getFrameContentSize(bytes.data(), bytes.size())), '\0');
  zstd_checked(ZSTD_decompressDCtx(context.get(), text.data(), text.size(), bytes.data(), bytes.size()));
  return text;
}

}  // namespace depotwise::server
