// The reference distribution alone: ordinary stochastic programming.
#include "depotwise/core/robust/sets/sets.hpp"

namespace depotwise {
namespace {

class NominalSet final : public AmbiguitySet {
 public:
  explicit NominalSet(std::span<const double> reference) : reference_(reference) {}

  [[nodiscard]] std::unique_ptr<AmbiguitySet> clone() const override {
    return std::make_unique<NominalSet>(*this);
  }
  [[nodiscard]] std::size_t degrees_of_freedom() const override { return 0; }

  Probabilities maximise(std::span<const double>, double, const Deadline&) override {
    return {reference_.begin(), reference_.end()};
  }

 private:
  std::span<const double> reference_;
};

}  // namespace

std::unique_ptr<AmbiguitySet> nominal_set(const Scenarios& scenarios) {
  return std::make_unique<NominalSet>(scenarios.probabilities());
}

}  // namespace depotwise
