// The name that was probably meant.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string_view>

namespace depotwise::api {

/// Insertions, deletions, substitutions and swaps of neighbours.
std::size_t typing_slips(std::string_view a, std::string_view b);

/// The candidate that is fewest typing slips from `text`, if any is close, or else one that begins or ends
/// with it. Case, spaces, hyphens and underscores do not count.
std::optional<std::string_view> nearest_name(std::string_view text,
                                             std::span<const std::string_view> candidates);

}  // namespace depotwise::api
