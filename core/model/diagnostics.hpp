// What the library says when input is wrong, or when a result needs a caveat.
#pragma once

#include <stdexcept>
#include <string>
#include <vector>

namespace depotwise {

/// One thing wrong with the input.
struct Fault {
  std::string pointer;  ///< The field's place in the request, such as "/network/centers/3/capacity".
  std::string code;     ///< Stable, for programs.
  std::string message;  ///< For people.
};

/// Bad input, with every fault that was found.
class InputError : public std::runtime_error {
 public:
  explicit InputError(std::vector<Fault> faults);
  InputError(std::string pointer, std::string code, std::string message);

  [[nodiscard]] const std::vector<Fault>& faults() const { return faults_; }

 private:
  std::vector<Fault> faults_;
};

/// Throws InputError unless `faults` is empty.
void throw_if_any(std::vector<Fault> faults);

struct Warning {
  std::string code;
  std::string message;
};

/// A number as a message shows it: "12,480", "0.25", "1,907.16".
std::string readable(double value);

}  // namespace depotwise
