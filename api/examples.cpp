#include "depotwise/api/examples.hpp"

#include "depotwise/api/json/json.hpp"
#include "depotwise/api/run.hpp"
#include "depotwise/embedded/examples.hpp"

namespace depotwise::api {
namespace {

constexpr std::string_view example_extension = ".json";

Json describe_example(const embedded::examples::File& file) {
  const Validation validation = validate(file.bytes);
  const ProblemSize& size = validation.size;
  return {{"name", file.name.substr(0, file.name.size() - example_extension.size())},
          {"title", validation.name},
          {"size",
           {{"suppliers", size.suppliers},
            {"centers", size.centers},
            {"customers", size.customers},
            {"lanes", size.lanes},
            {"scenarios", size.scenarios}}}};
}

}  // namespace

std::string examples_json() {
  static const std::string list =
      dump({{"examples", array_of(embedded::examples::files(), describe_example)}});
  return list;
}

std::optional<std::string_view> example(std::string_view name) {
  return embedded::examples::find(std::string(name).append(example_extension));
}

}  // namespace depotwise::api
