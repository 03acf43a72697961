// The lanes to each demand, cheapest first, so that a pass over the lanes that can matter ends early.
#pragma once

#include <span>
#include <vector>

#include "depotwise/core/program/program.hpp"

namespace depotwise {

/// Lanes to customers that leave the same outlet, count toward the same service rules and share the same
/// bundle. Whatever the duals, they add the same amount to the cost of each.
struct Port {
  Index site = 0;
  Index product = 0;
  Index bundle = absent;
  std::uint32_t service = 0;
};

struct Delivery {
  double floor = 0;  ///< No scenario's cost is lower.
  Index arc = 0;
  Index port = 0;
  Index gate = absent;
  bool plain = true;  ///< It has no limit, and its cost is always the floor. The arc need not be read.
};

/// Read-only, so threads share it.
class Deliveries {
 public:
  /// The program must outlive the object.
  explicit Deliveries(const Program& program);

  [[nodiscard]] const Program& program() const { return program_; }
  [[nodiscard]] std::span<const Port> ports() const { return ports_; }
  /// By ascending floor.
  [[nodiscard]] std::span<const Delivery> to(std::size_t demand) const {
    return std::span(lanes_).subspan(first_[demand], first_[demand + 1] - first_[demand]);
  }

  [[nodiscard]] double cost(const Delivery& lane, const Realisation& data) const {
    return lane.plain ? lane.floor : data.cost(program_.arcs[lane.arc]);
  }
  /// The most that the lane could carry of its demand, if its gate were wide open.
  [[nodiscard]] double most_flow(const Delivery& lane, double demand) const {
    return lane.plain ? demand : std::min(demand, program_.arcs[lane.arc].limit);
  }

 private:
  const Program& program_;
  std::vector<Port> ports_;
  std::vector<Index> first_;  ///< By demand, and one past the last.
  std::vector<Delivery> lanes_;
};

}  // namespace depotwise
