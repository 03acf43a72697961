// Any bytes, as a request and as a patch, are either refused with a fault or decoded into something that core
// accepts.
#include <cstdint>
#include <cstdlib>
#include <nlohmann/json.hpp>

#include "depotwise/api/json/problem.hpp"
#include "depotwise/api/queries.hpp"
#include "depotwise/api/run.hpp"

namespace {

using namespace depotwise;

constexpr api::Limits small_limits{.nodes = 100, .lanes = 1000, .scenarios = 50, .searches = 40};

constexpr std::string_view patch_target = R"({"network": {"centers": [{"id": "A", "fixed_cost": 1}],
    "customers": [{"id": "x", "demand": 1}], "outbound": {"cost": [[1]]}}})";

void check_request(std::string_view bytes) {
  const api::Validation validation = api::validate(bytes, small_limits);
  api::to_json(validation);
  // What validates must load; an InputError from here is a finding.
  if (!validation.errors.empty()) return;
  std::string scenarios;
  api::write_scenarios(
      bytes, [&](std::string_view piece) { scenarios += piece; }, small_limits);
  if (!nlohmann::json::accept(scenarios)) std::abort();
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string_view bytes(reinterpret_cast<const char*>(data), size);
  try {
    check_request(bytes);
  } catch (const api::SyntaxError& error) {
    api::to_json(api::problem_of(error));
    return 0;
  }
  std::string patched;
  try {
    patched =
        api::rerun_request(patch_target, bytes, api::PatchFormat::detect, R"({"open": ["A"]})", small_limits);
  } catch (const InputError&) {
    return 0;
  }
  check_request(patched);
  return 0;
}
