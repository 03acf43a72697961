#include <utility>

#include "depotwise/core/robust/measures/measures.hpp"
#include "depotwise/core/robust/separation.hpp"

namespace depotwise {
namespace {

class RiskNeutral final : public RiskMeasure {
 public:
  explicit RiskNeutral(std::unique_ptr<RiskMeasure> reported)
      : RiskMeasure({.lambda = 1}), reported_(std::move(reported)) {}

  [[nodiscard]] double risk(const CostProfile& costs, std::span<const double> p) const override {
    return reported_->risk(costs, p);
  }
  [[nodiscard]] std::vector<double> probability_slopes(const CostProfile& costs,
                                                       std::span<const double>) const override {
    return {costs.values().begin(), costs.values().end()};
  }
  [[nodiscard]] std::vector<double> cost_slopes(const CostProfile&,
                                                std::span<const double> p) const override {
    return {p.begin(), p.end()};
  }
  void separate(Separation& separation) const override { separation.maximise(separation.costs().values()); }
  [[nodiscard]] bool climbing_suffices() const override { return true; }
  [[nodiscard]] bool convex_in_plan() const override { return true; }

 private:
  std::unique_ptr<RiskMeasure> reported_;
};

}  // namespace

std::unique_ptr<RiskMeasure> risk_neutral(std::unique_ptr<RiskMeasure> reported) {
  return std::make_unique<RiskNeutral>(std::move(reported));
}

}  // namespace depotwise
