// The server keeps Boost's assertions, and Beast has some that a client's bytes can reach. Here they throw,
// which ends that connection rather than the process.
#include <fmt/core.h>

#include <boost/assert.hpp>
#include <stdexcept>

namespace boost {

void assertion_failed(const char* expression, const char*, const char* file, long line) {
  throw std::logic_error(fmt::format("{}:{}: the assertion {} failed", file, line, expression));
}

void assertion_failed_msg(const char* expression, const char*, const char* function, const char* file,
                          long line) {
  assertion_failed(expression, function, file, line);
}

}  // namespace boost
