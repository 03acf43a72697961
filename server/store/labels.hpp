// The names and values that a client puts on a job, to find it by.
#pragma once

#include <map>
#include <string>
#include <string_view>

namespace depotwise::server {

using Labels = std::map<std::string, std::string>;

/// Throws InputError, with the code "invalid_labels", for too many or for one that is malformed.
void check_labels(const Labels& labels);

/// As a JSON object, and back.
std::string labels_json(const Labels& labels);
Labels labels_of(std::string_view json);

}  // namespace depotwise::server
