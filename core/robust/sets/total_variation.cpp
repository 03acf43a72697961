// At most `radius` of the probability may move. The best move takes it from the lowest values to the highest.
#include <algorithm>
#include <numeric>

#include "depotwise/core/robust/sets/sets.hpp"

namespace depotwise {
namespace {

class TotalVariationSet final : public AmbiguitySet {
 public:
  TotalVariationSet(std::span<const double> reference, double radius)
      : reference_(reference), radius_(radius) {}

  [[nodiscard]] std::unique_ptr<AmbiguitySet> clone() const override {
    return std::make_unique<TotalVariationSet>(*this);
  }
  [[nodiscard]] std::size_t degrees_of_freedom() const override { return reference_.size() - 1; }

  Probabilities maximise(std::span<const double> values, double, const Deadline&) override {
    Probabilities p(reference_.begin(), reference_.end());
    std::vector<std::size_t> order(p.size());
    std::iota(order.begin(), order.end(), 0);
    const auto lower = [&](std::size_t a, std::size_t b) { return values[a] < values[b]; };
    // Halving by selection finds the lowest values in linear time, where a sort would not.
    double moved = 0;
    for (auto first = order.begin(), last = order.end(); first != last;) {
      const auto middle = first + (last - first) / 2;
      std::nth_element(first, middle, last, lower);
      const double below =
          std::transform_reduce(first, middle, 0.0, std::plus<>(), [&](std::size_t s) { return p[s]; });
      if (moved + below > radius_) {
        last = middle;
        continue;
      }
      std::for_each(first, middle, [&](std::size_t s) { p[s] = 0; });
      const double taken = std::min(p[*middle], radius_ - (moved + below));
      p[*middle] -= taken;
      moved += below + taken;
      first = p[*middle] > 0 ? last : middle + 1;
    }
    p[std::max_element(values.begin(), values.end()) - values.begin()] += moved;
    return p;
  }

 private:
  std::span<const double> reference_;
  double radius_;
};

}  // namespace

std::unique_ptr<AmbiguitySet> total_variation_set(const Scenarios& scenarios, double radius) {
  if (radius == 0) return nominal_set(scenarios);
  return std::make_unique<TotalVariationSet>(scenarios.probabilities(), radius);
}

}  // namespace depotwise
