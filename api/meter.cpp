#include "depotwise/api/meter.hpp"

namespace depotwise::api {
namespace {

thread_local Meter* current_meter = nullptr;
thread_local std::size_t charged_bytes = 0;

}  // namespace

Metering::Metering(Meter& meter) {
  current_meter = &meter;
  charged_bytes = 0;
}

Metering::~Metering() {
  current_meter = nullptr;
}

void charge(std::size_t bytes) {
  if (current_meter != nullptr) current_meter->expect(charged_bytes += bytes);
}

Refund::Refund() : before_(charged_bytes) {}

Refund::~Refund() {
  charged_bytes = before_;
}

}  // namespace depotwise::api
