// E_p[(C − E_p C)²], in money squared.
#include "depotwise/core/robust/measures/measures.hpp"
#include "depotwise/core/robust/measures/pivotal.hpp"

namespace depotwise {
namespace {

class Variance final : public PivotalMeasure {
 public:
  using PivotalMeasure::PivotalMeasure;

  [[nodiscard]] double pivot(const CostProfile& costs, std::span<const double> p) const override {
    return costs.mean(p);
  }
  [[nodiscard]] std::vector<double> penalties(const CostProfile& costs, double pivot) const override {
    return costs.map([=](double cost) { return (cost - pivot) * (cost - pivot); });
  }
  [[nodiscard]] std::vector<double> penalty_slopes(const CostProfile& costs, double pivot) const override {
    return costs.map([=](double cost) { return 2 * (pivot - cost); });
  }
  [[nodiscard]] std::vector<double> cost_slopes(const CostProfile& costs,
                                                std::span<const double> p) const override {
    const double mean = costs.mean(p);
    std::vector<double> slopes(p.size());
    for (std::size_t s = 0; s < p.size(); ++s)
      slopes[s] = p[s] * (lambda() + 2 * (1 - lambda()) * (costs[s] - mean));
    return slopes;
  }
  [[nodiscard]] bool climbing_suffices() const override { return true; }
};

}  // namespace

std::unique_ptr<RiskMeasure> variance(const Risk& risk) {
  return std::make_unique<Variance>(risk);
}

}  // namespace depotwise
