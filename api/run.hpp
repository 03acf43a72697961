// Text in, text out: all that the command line and the service ask of a request. docs/result.md has the
// shapes.
//
// `request` is always the bytes as they were submitted. Every function throws SyntaxError for bytes that are
// not JSON and, unless it says otherwise, InputError for a request that is wrong. All may be called from any
// thread. Those marked "solves" enter Clp or CBC, which can abort the process.
#pragma once

#include <cstddef>
#include <functional>
#include <iosfwd>
#include <map>
#include <optional>
#include <span>
#include <stop_token>
#include <string>
#include <string_view>
#include <vector>

#include "depotwise/api/json/parse.hpp"
#include "depotwise/api/limits.hpp"
#include "depotwise/core/model/diagnostics.hpp"
#include "depotwise/core/solver/result.hpp"
#include "depotwise/core/solver/size.hpp"

namespace depotwise::api {

using JobLabels = std::map<std::string, std::string>;

struct Validation {
  std::string name;
  JobLabels labels;
  std::vector<Fault> errors;  ///< The request is valid if there are none.
  std::vector<Warning> warnings;
  SupplyChainSize size;                      ///< As far as it could be read.
  std::size_t memory_bytes = 0;              ///< An estimate from above.
  std::size_t parts = 1;                     ///< The independent searches in it: see `run_part`.
  std::optional<double> time_limit_seconds;  ///< As the request states it.
  std::string nodes_json;                    ///< The nodes, if any town was looked up or proposed.
};

/// Reads and checks a request without generating scenarios or solving. Faults are returned, not thrown.
Validation validate(std::string_view request, const Limits& limits = {});

/// {"valid", "name", "errors", "warnings", "size"}.
std::string to_json(const Validation& validation);

struct RunOptions {
  Limits limits;
  std::optional<std::size_t> max_threads;  ///< Caps `solver.threads`, and stands in for it when it is absent.
  std::optional<double> max_seconds;       ///< The same for `solver.time_limit_seconds`.
  std::string resume_from;                 ///< A checkpoint of the same request, or empty.
  std::string overrides;                   ///< See `decode_request`.
  std::stop_token stop;                    ///< Ends the run with the best plan so far.
  /// Both are called from any thread, never twice at once: at each better plan or new phase, and otherwise at
  /// most ten times a second.
  std::function<void(std::string progress_json)> on_progress;
  /// Gets the result that the run would have if it were killed now. Of two, the lower rank is the better.
  std::function<void(std::string checkpoint, double rank)> on_checkpoint;
};

struct Outcome {
  std::string json;
  Status status = Status::no_solution;

  [[nodiscard]] bool has_plan() const { return status == Status::optimal || status == Status::feasible; }
};

/// Solves the whole request, its studies included. The outcome's JSON is the result.
Outcome run(std::string_view request, const RunOptions& options = {});

/// Solves one of a request's `Validation::parts` searches: the recommendation, a seed, a point of a
/// sweep. Parts may run in any order, in any process. The outcome's JSON is of use only to
/// `merge_parts`.
Outcome run_part(std::string_view request, std::size_t part, const RunOptions& options = {});

/// Solves what is left, and gives a result of the same shape as `run`. `outputs` has the JSON of each part,
/// in order. An empty one stands for a part that never ran, and is run here; so, to end a cancelled job with
/// what its parts found, call this with `stop` already requested.
Outcome merge_parts(std::string_view request, std::span<const std::string> outputs,
                    const RunOptions& options = {});

/// A checkpoint as the result of a run that ended for this reason. An empty one gives a result with no plan.
std::string result_at(std::string_view checkpoint, StopReason reason);

enum class PatchFormat {
  detect,       ///< An array is a JSON Patch and an object a Merge Patch.
  json_patch,   ///< RFC 6902, application/json-patch+json.
  merge_patch,  ///< RFC 7396, application/merge-patch+json.
};

/// A new request: `request` with `patch` applied (an empty one changes nothing), which starts from the plans
/// of `result`, if that is not empty, less any sites that the patch removed. Throws InputError with the code
/// "invalid_patch" if the patch does not apply. The new request has not been validated. `labels` take the
/// place of the request's own before the patch, as a job's may have been changed since it was submitted.
std::string rerun_request(std::string_view request, std::string_view patch, PatchFormat format,
                          std::string_view result, const Limits& limits = {}, const JobLabels& labels = {});

/// Writes the extensive form as MPS, or throws InputError if the objective has none.
void export_mps(std::ostream& out, std::string_view request, const Limits& limits = {},
                std::string_view overrides = {});

}  // namespace depotwise::api
