#include "depotwise/core/solver/size.hpp"
#include "depotwise/tests/core/random_cases.hpp"

namespace depotwise::testing {

using ::testing::ElementsAre;
using ::testing::Field;
using ::testing::HasSubstr;

TEST(Network, NamesEveryFault) {
  Network network = corner_shop();
  network.centers[1].id = "North";
  network.customers[0].demand = std::nan("");
  network.outbound.push_back({0, 0, 1e30});
  network.inbound[0].to = 7;
  EXPECT_THAT(faults_of(network), ElementsAre(Field(&Fault::pointer, "/network/centers/1/id"),
                                              Field(&Fault::pointer, "/network/customers/0/demand"),
                                              Field(&Fault::pointer, "/network/inbound/lanes/0"),
                                              Field(&Fault::code, "duplicate_lane"),
                                              Field(&Fault::pointer, "/network/outbound/lanes/4/cost")));
}

TEST(Network, DistanceFollowsTheGreatCircle) {
  EXPECT_THAT(distance_km({0, 0}, {0, 90}), near(10007.557221));
  EXPECT_THAT(distance_km({0, 179.5}, {0, -179.5}), near(111.195080));
}

TEST(Plans, TiesGoToFewerCentersThenEarlierOnes) {
  EXPECT_TRUE(wins_tie({false, false, true}, {true, true, false}));
  EXPECT_TRUE(wins_tie({true, false, true}, {false, true, true}));
  EXPECT_FALSE(wins_tie({true, false}, {true, false}));
}

TEST(Plans, ABudgetIsMetDespiteRounding) {
  Network network = corner_shop();
  network.centers[0].fixed_cost = 0.1;
  network.centers[1].fixed_cost = 0.2;
  network.budget = 0.3;
  EXPECT_TRUE(within_limits(network, {true, true}));
}

TEST(Diagnostics, NumbersAreReadable) {
  EXPECT_EQ(readable(1234567.891), "1,234,567.89");
  EXPECT_EQ(readable(-1000), "-1,000");
  EXPECT_EQ(readable(0.00012345), "0.0001234");
  EXPECT_EQ(readable(0), "0");
}

TEST(Size, ASetPastItsLimitNamesOneThatFits) {
  const ProblemSize size{4, 30, 10, 420, 1000, 430};
  EXPECT_TRUE(size_faults(size, {.moments = Moments::covariance}).empty());
  EXPECT_THAT(size_faults(size, {.moments = Moments::covariance, .tolerance = 2}),
              ElementsAre(Field(&Fault::message, HasSubstr(R"("moments": "variance")"))));
  EXPECT_THAT(size_faults({4, 30, 10, 420, 50000, 430}, {.type = AmbiguityType::wasserstein, .radius = 1}),
              ElementsAre(Field(&Fault::message, HasSubstr("total_variation"))));
}

}  // namespace depotwise::testing
