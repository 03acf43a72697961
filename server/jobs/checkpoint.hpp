// The result of a job whose solver could not write one: the best plan and its objective, without the report.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "depotwise/api/run.hpp"
#include "depotwise/server/store/queue.hpp"

namespace depotwise::server {

/// Of a progress report that has a plan. Its stop reason is `cancelled`.
Checkpoint checkpoint_of(const api::Validation& request, const api::ProgressReport& progress);

/// The checkpoint's result, or one with no plan, with this stop reason.
std::string result_at(const std::optional<Checkpoint>& checkpoint, std::string_view stop_reason);

}  // namespace depotwise::server
