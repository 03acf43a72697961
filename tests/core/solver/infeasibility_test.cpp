#include "depotwise/tests/core/random_cases.hpp"

namespace depotwise::testing {

using ::testing::AllOf;
using ::testing::ElementsAre;
using ::testing::Field;
using ::testing::HasSubstr;

Infeasibility obstacle(const Network& network, const std::vector<Scenario>& given = {{}}) {
  const Scenarios scenarios(network, given);
  const Result result = Solver(network, scenarios).solve({});
  EXPECT_EQ(result.status, Status::infeasible);
  EXPECT_EQ(result.stats.plans_evaluated, 0);
  return result.infeasibility.value();
}

TEST(Infeasibility, NamesTheScenarioTheShortfallAndTheSupplier) {
  Network network = corner_shop();
  network.suppliers[0].capacity = 70;
  network.suppliers[0].name = "Hill Farm";
  const std::size_t ann = Quantities(network).index(QuantityKind::demand, 0);
  const Infeasibility reason = obstacle(network, {{}, {{{ann, 55}}}, {{{ann, 62}}, 1, "peak"}});
  EXPECT_EQ(reason.code, "supplier_capacity");
  EXPECT_EQ(reason.scenario, 2);
  EXPECT_EQ(reason.shortfall, 12);
  EXPECT_THAT(reason.message,
              AllOf(HasSubstr("2 of 3 scenarios"), HasSubstr("scenario 2 (peak)"),
                    HasSubstr("Ann and Bob need 82"), HasSubstr("supplier Hill Farm (Farm) at 70 units")));
}

TEST(Infeasibility, FindsACutThatHoldsOnlySomeCustomers) {
  Network network = corner_shop();
  network.outbound[1].capacity = 5;
  network.outbound[3].capacity = 6;
  const Infeasibility reason = obstacle(network);
  EXPECT_THAT(reason.customers, ElementsAre(1));
  EXPECT_EQ(reason.shortfall, 9);
  EXPECT_THAT(reason.binding, ElementsAre(Field(&Fault::pointer, "/network/outbound/lanes/1/capacity"),
                                          Field(&Fault::pointer, "/network/outbound/lanes/3/capacity")));
}

TEST(Infeasibility, PointsToAClosedCenterThatWouldReachTheCustomer) {
  Network network = corner_shop();
  network.outbound.erase(network.outbound.begin() + 1);
  network.centers[1].status = CenterStatus::closed;
  const Infeasibility reason = obstacle(network);
  EXPECT_EQ(reason.code, "unreachable_customer");
  EXPECT_THAT(reason.message, AllOf(HasSubstr("customer Bob"), HasSubstr("or open South")));
}

TEST(Infeasibility, SaysHowFarALimitMustMove) {
  Network network = corner_shop();
  network.centers[1].capacity = 45;
  network.max_open = 1;
  EXPECT_THAT(obstacle(network).message, AllOf(HasSubstr("Raise max_open to 2"), HasSubstr("5 short")));
  network.max_open.reset();
  network.budget = 79;
  EXPECT_THAT(obstacle(network).remedy, HasSubstr("Raise the budget to 80"));
  network.min_open = 3;
  EXPECT_EQ(obstacle(network).code, "min_open");
}

TEST(Infeasibility, ExplainsAGivenPlan) {
  Network network = corner_shop();
  network.max_open = 1;
  const Scenarios scenarios(network);
  Solver solver(network, scenarios);
  EXPECT_EQ(solver.evaluate({}, {true, true}).infeasibility->code, "max_open");
  EXPECT_THAT(
      solver.evaluate({}, {true, false}).infeasibility->message,
      AllOf(HasSubstr("10 short"), HasSubstr("center North at 40 units"), HasSubstr("or open South")));
}

TEST(Infeasibility, TheCutAccountsForTheWholeShortfall) {
  int explained = 0;
  for_seeds(150, [&](Random& random) {
    Network network = random_network(Amounts{random}, 3);
    const Result result = Solver(network, Scenarios(network)).evaluate({}, Plan(3, true));
    if (!result.infeasibility) return;
    double excess = 0;
    for (const std::size_t k : result.infeasibility->customers) excess += network.customers[k].demand;
    for (const Fault& limit : result.infeasibility->binding)
      excess -= std::stod(limit.message.substr(limit.message.rfind(" at ") + 4));
    EXPECT_NEAR(excess, *result.infeasibility->shortfall, 0.05);
    ++explained;
  });
  EXPECT_GT(explained, 15);
}

}  // namespace depotwise::testing
