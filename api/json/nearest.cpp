#include "depotwise/api/json/nearest.hpp"

#include <algorithm>
#include <numeric>
#include <string>
#include <vector>

namespace depotwise::api {
namespace {

std::string spelling_key(std::string_view text) {
  std::string key;
  for (const char c : text.substr(0, 48)) {
    if (c != '_' && c != '-' && c != ' ') key += c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  }
  return key;
}

bool shares_an_end(std::string_view a, std::string_view b) {
  if (a.size() < b.size()) a.swap(b);
  return b.size() >= 3 && (a.starts_with(b) || a.ends_with(b));
}

}  // namespace

std::size_t typing_slips(std::string_view a, std::string_view b) {
  std::vector<std::size_t> older(b.size() + 1), above(b.size() + 1), row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (std::size_t i = 1; i <= a.size(); ++i) {
    older.swap(above);
    above.swap(row);
    row[0] = i;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      row[j] = std::min({above[j] + 1, row[j - 1] + 1, above[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
      const bool swapped = i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1];
      if (swapped) row[j] = std::min(row[j], older[j - 2] + 1);
    }
  }
  return row.back();
}

std::optional<std::string_view> nearest_name(std::string_view text,
                                             std::span<const std::string_view> candidates) {
  const std::string wanted = spelling_key(text);
  const std::size_t allowed = std::max<std::size_t>(1, wanted.size() / 3);
  std::optional<std::string_view> nearest;
  std::size_t fewest = allowed + 2;
  for (const std::string_view candidate : candidates) {
    const std::string key = spelling_key(candidate);
    std::size_t slips = typing_slips(wanted, key);
    if (slips > allowed) slips = shares_an_end(wanted, key) ? allowed + 1 : fewest;
    if (slips < fewest) {
      fewest = slips;
      nearest = candidate;
    }
  }
  return nearest;
}

}  // namespace depotwise::api
