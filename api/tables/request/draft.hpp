// The request as it is put together. It remembers the cell that each field came from, so that a fault that
// the request decoder finds can be shown in the tables.
#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

#include <nlohmann/json_fwd.hpp>

#include "depotwise/api/tables/request/spot.hpp"

namespace depotwise::api::tables {

/// A field of the request: Path() / "network" / "centers" / 3. The names must outlive it.
struct Path {
  std::vector<std::variant<std::string_view, std::size_t>> steps;

  template <class Step>
  friend Path operator/(Path path, const Step& step) {
    path.steps.emplace_back(step);
    return path;
  }
};

class Draft {
 public:
  Draft();
  ~Draft();
  Draft(const Draft&) = delete;
  Draft& operator=(const Draft&) = delete;

  void set_text(const Path& path, std::string_view text, const Spot& origin);
  void set_number(const Path& path, double number, const Spot& origin);
  /// NaN becomes null.
  void set_numbers(const Path& path, std::span<const double> numbers, const Spot& origin);
  /// False, with nothing set, if the text is not JSON.
  bool set_json(const Path& path, std::string_view json, const Spot& origin);

  /// Says where a field is, or would be, without setting it.
  void note(const Path& path, const Spot& origin);

  /// Indented, with a line for each node, lane, scenario and row of a matrix.
  [[nodiscard]] std::string text() const;

  /// The origin of the field at a JSON Pointer or, failing that, of the nearest one that holds it.
  [[nodiscard]] CellPlace locate(std::string_view pointer) const;

 private:
  nlohmann::ordered_json& field(const Path& path, const Spot& origin);

  std::unique_ptr<nlohmann::ordered_json> request_;
  std::vector<std::pair<std::size_t, Spot>> origins_;  ///< By the pointer's hash: there may be millions.
};

}  // namespace depotwise::api::tables
