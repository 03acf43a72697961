// The scenario costs of plans met so far. They hold under every objective, so they outlive a run.
#pragma once

#include <cstddef>
#include <map>
#include <utility>

#include "depotwise/core/model/plan.hpp"
#include "depotwise/core/recourse/recourse.hpp"

namespace depotwise {

/// Safe to read from many threads while none writes. Ordered, so that a walk over it is the same everywhere.
class Archive {
 public:
  explicit Archive(std::size_t most_bytes = 64U << 20U) : room_(most_bytes) {}

  [[nodiscard]] const Costs* find(const Plan& plan) const {
    const auto found = plans_.find(plan);
    return found == plans_.end() ? nullptr : &found->second;
  }

  /// Once the archive is full, new plans are let go.
  void add(const Plan& plan, Costs costs) {
    const std::size_t bytes = 160 + plan.size() / 8 + sizeof(double) * costs.size();
    if (bytes > room_ || plans_.contains(plan)) return;
    plans_[plan].swap(costs);
    room_ -= bytes;
  }

  void absorb(Archive&& other) {
    for (auto& [plan, costs] : other.plans_) add(plan, std::move(costs));
  }

  [[nodiscard]] std::size_t room() const { return room_; }
  [[nodiscard]] auto begin() const { return plans_.begin(); }
  [[nodiscard]] auto end() const { return plans_.end(); }

 private:
  std::map<Plan, Costs> plans_;
  std::size_t room_;
};

}  // namespace depotwise
