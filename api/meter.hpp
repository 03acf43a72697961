// Lets the caller of a long piece of work hear of the memory that it is about to take, and stop it. A few
// kilobytes of a request can stand for gigabytes, so its cost is known only as it is read.
#pragma once

#include <cstddef>

namespace depotwise::api {

class Meter {
 public:
  virtual ~Meter() = default;

  /// Hears the bytes that the work will now hold in all, by an estimate from above. To stop the work it
  /// throws, anything but an InputError.
  virtual void expect(std::size_t bytes) = 0;
};

/// While it lives, this thread's charges go to `meter`.
class Metering {
 public:
  explicit Metering(Meter& meter);
  Metering(const Metering&) = delete;
  ~Metering();
};

/// Call before taking much memory, and now and then in a long loop. Does nothing on a thread with no meter.
void charge(std::size_t bytes);

/// At its end, takes back what was charged during its life, for memory that has been freed by then.
class Refund {
 public:
  Refund();
  Refund(const Refund&) = delete;
  ~Refund();

 private:
  std::size_t before_;
};

/// A JSON tree takes up to this many times the size of its text.
inline constexpr std::size_t tree_bytes_per_byte = 16;

}  // namespace depotwise::api
