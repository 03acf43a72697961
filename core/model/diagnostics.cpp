#include "depotwise/core/model/diagnostics.hpp"

#include <array>
#include <charconv>
#include <cmath>
#include <utility>

namespace depotwise {
namespace {

std::string summary(const std::vector<Fault>& faults) {
  std::string text;
  for (const Fault& fault : faults) {
    text += (text.empty() ? "" : "\n") + (fault.pointer.empty() ? "" : fault.pointer + ": ") + fault.message;
  }
  return text;
}

}  // namespace

InputError::InputError(std::vector<Fault> faults)
    : std::runtime_error(summary(faults)), faults_(std::move(faults)) {}

InputError::InputError(std::string pointer, std::string code, std::string message)
    : InputError(std::vector<Fault>{{std::move(pointer), std::move(code), std::move(message)}}) {}

void throw_if_any(std::vector<Fault> faults) {
  if (!faults.empty()) throw InputError(std::move(faults));
}

std::string readable(double value) {
  const double size = std::abs(value);
  const bool plain = size >= 1 && size < 1e18;
  std::array<char, 64> buffer{};
  const auto written =
      std::to_chars(buffer.begin(), buffer.end(), size,
                    plain ? std::chars_format::fixed : std::chars_format::general, plain ? 2 : 4);
  std::string text(buffer.begin(), written.ptr);
  if (plain) {
    for (std::size_t at = text.find('.'); at > 3; at -= 3) text.insert(at - 3, ",");
    text.erase(text.find_last_not_of('0') + 1);
    if (text.back() == '.') text.pop_back();
  }
  return value < 0 ? "-" + text : text;
}

}  // namespace depotwise
