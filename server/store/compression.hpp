// Zstandard, alone or as the difference from an earlier JSON text. Stored data depends on both forms.
#pragma once

#include <string>
#include <string_view>

namespace depotwise::server {

/// With a `base`, what the two texts share takes almost no room. The base is first laid out as a rerun's
/// request is written, compact and with sorted keys, so its own layout does not matter.
std::string compressed(std::string_view text, std::string_view base = {});

/// Needs the same base. Throws StoreError if the bytes are damaged.
std::string decompressed(std::string_view bytes, std::string_view base = {});

}  // namespace depotwise::server
