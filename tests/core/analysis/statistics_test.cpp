#include "depotwise/core/analysis/statistics.hpp"

#include <gtest/gtest.h>

namespace depotwise::analysis_tests {
namespace {

TEST(Statistics, TheMeanHasStudentsInterval) {
  const SampleSummary summary = summarise(std::vector<Observation>{{2}, {4}, {6}, {8}, {10}}, 0.95);
  EXPECT_DOUBLE_EQ(summary.mean.estimate, 6);
  EXPECT_NEAR(summary.stddev, 3.162278, 1e-6);
  EXPECT_NEAR(summary.mean.high.value(), 6 + 2.776445 * 1.414214, 1e-5);
  EXPECT_EQ(summary.lowest, 2);
  EXPECT_FALSE(summarise(std::vector<Observation>{{2}}, 0.95).mean.low);
}

TEST(Statistics, AProportionHasWilsonsInterval) {
  std::vector<Observation> sample(10);
  EXPECT_EQ(proportion(sample, 0.95).low, 0);
  EXPECT_NEAR(proportion(sample, 0.95).high.value(), 0.2775, 1e-4);
  sample[0].value = sample[1].value = 1;
  EXPECT_NEAR(proportion(sample, 0.95).low.value(), 0.0567, 1e-4);
  EXPECT_NEAR(proportion(sample, 0.95).high.value(), 0.5098, 1e-4);
}

TEST(Statistics, ASamplesObjectiveFollowsTheModel) {
  const std::vector<Observation> costs = {{0, 2}, {4, 1}, {12, 1}};  // The mean is 4.
  const auto risk = [&](Measure measure) { return sample_objective(costs, {measure, 0, 0.6}); };
  EXPECT_NEAR(risk(Measure::semi_variance), 16, 1e-9);
  EXPECT_NEAR(risk(Measure::semi_deviation), 4, 1e-9);
  EXPECT_NEAR(risk(Measure::variance), 24, 1e-9);
  EXPECT_NEAR(risk(Measure::value_at_risk), 4, 1e-9);
  EXPECT_NEAR(risk(Measure::cvar), (0.25 * 12 + 0.15 * 4) / 0.4, 1e-9);
  EXPECT_NEAR(sample_objective(costs, {.lambda = 0.75}), 7, 1e-9);
}

}  // namespace
}  // namespace depotwise::analysis_tests
