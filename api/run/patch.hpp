// The two kinds of patch, each of which may also name an entry of a list by its id. They work on a tree with
// sorted keys, whose objects stay quick to search however large they are. Both throw InputError.
#pragma once

#include <nlohmann/json.hpp>

#include "depotwise/api/limits.hpp"

namespace depotwise::api {

/// RFC 6902, where "id=ID" may stand for a position. Refuses what would let the tree grow without end.
nlohmann::json with_json_patch(nlohmann::json tree, const nlohmann::json& operations, const Limits& limits);

/// RFC 7396, except that an object does not replace a list of entries with ids: its members patch them by id.
nlohmann::json with_merge_patch(nlohmann::json tree, const nlohmann::json& changes);

}  // namespace depotwise::api
