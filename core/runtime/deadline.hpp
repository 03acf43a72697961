// When a run must end. Long loops call check(); whoever holds the best plan so far catches Interrupted.
#pragma once

#include <algorithm>
#include <chrono>
#include <exception>
#include <optional>
#include <stop_token>
#include <utility>

namespace depotwise {

class Interrupted : public std::exception {
 public:
  [[nodiscard]] const char* what() const noexcept override { return "the run was stopped"; }
};

class Deadline {
 public:
  /// One that never comes.
  Deadline() = default;
  Deadline(std::stop_token stop, std::optional<double> seconds) : stop_(std::move(stop)), limit_(seconds) {}

  [[nodiscard]] double elapsed() const {
    return std::chrono::duration<double>(Clock::now() - start_).count();
  }
  [[nodiscard]] bool cancelled() const { return stop_.stop_requested(); }
  [[nodiscard]] bool passed() const { return cancelled() || (limit_ && elapsed() >= *limit_); }

  /// Brings the time limit forward by up to `seconds`, but by no more than half. Returns by how much.
  double set_aside(double seconds) {
    if (!limit_) return 0;
    seconds = std::min(seconds, *limit_ / 2);
    *limit_ -= seconds;
    return seconds;
  }

  void check() const {
    if (passed()) throw Interrupted();
  }

 private:
  using Clock = std::chrono::steady_clock;

  std::stop_token stop_;
  std::optional<double> limit_;
  Clock::time_point start_ = Clock::now();
};

}  // namespace depotwise
