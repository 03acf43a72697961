#include "depotwise/server/http/query_response.hpp"

#include "depotwise/api/meter.hpp"

namespace depotwise::server {
namespace {

constexpr std::size_t relayed_bytes = 256 << 10;

class QueryBody : public BodySource {
 public:
  QueryBody(const WorkerSettings& settings, Order order) : query_(settings, std::move(order)) {}

  bool read(std::string& piece) override {
    const auto until = std::chrono::steady_clock::now() + std::chrono::milliseconds(20);
    while (query_.read(piece)) {
      if (piece.size() >= relayed_bytes || std::chrono::steady_clock::now() > until) return true;
    }
    return false;
  }

  [[nodiscard]] std::size_t memory_bytes() const override {
    return query_.memory_bytes() + 4 * relayed_bytes;
  }

 private:
  Query query_;
};

}  // namespace

HttpResponse with_answer(HttpResponse response, const WorkerSettings& settings, Order order) {
  api::charge(2 * (order.request.size() + order.result.size()));  // On its way to the child.
  const auto body = std::make_shared<QueryBody>(settings, std::move(order));
  for (std::size_t charged = 0; response.body.size() < relayed_bytes;) {
    if (!body->read(response.body)) return response;
    api::charge(body->memory_bytes() - charged);
    charged = body->memory_bytes();
  }
  response.rest = body;
  return response;
}

}  // namespace depotwise::server
