// The requests in examples/, built into the program.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace depotwise::api {

/// {"examples": [{"name", "title", "size": {"suppliers", "centers", "customers", "lanes", "scenarios"}}]},
/// by name. The name is the file's without ".json"; the title is the request's own `name`.
std::string examples_json();

std::optional<std::string_view> example(std::string_view name);

}  // namespace depotwise::api
