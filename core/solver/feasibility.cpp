#include "depotwise/core/solver/feasibility.hpp"

#include <algorithm>
#include <utility>

#include "depotwise/core/exact/cbc_master.hpp"
#include "depotwise/core/solver/shortfall.hpp"
#include "depotwise/core/solver/wording.hpp"

namespace depotwise {
namespace {

Infeasibility limit_obstacle(const std::string& code, const std::string& field, const std::string& cause,
                             const std::string& remedy) {
  return {.code = code,
          .message = cause + " " + remedy,
          .remedy = remedy,
          .binding = {{"/network/" + field, code, cause}}};
}

std::string number(std::size_t count) {
  return readable(static_cast<double>(count));
}

/// The cheapest plan that has the forced centers and `min_open` in all, or as many as there are.
Plan cheapest_plan(const PlanSpace& space) {
  const Network& network = space.network();
  std::vector<std::size_t> centers = space.free();
  std::stable_sort(centers.begin(), centers.end(), [&](std::size_t a, std::size_t b) {
    return network.centers[a].fixed_cost < network.centers[b].fixed_cost;
  });
  Plan plan = space.narrowest_plan();
  for (std::size_t n = 0, count = open_count(plan); n < centers.size() && count + n < network.min_open; ++n)
    plan[centers[n]] = true;
  return plan;
}

/// Limits that contradict each other, whatever the demand.
std::optional<Infeasibility> conflict_of_limits(const PlanSpace& space) {
  const Network& network = space.network();
  const Plan forced = space.narrowest_plan();
  const Plan cheapest = cheapest_plan(space);
  if (open_count(cheapest) < network.min_open) {
    return limit_obstacle("min_open", "min_open",
                          "min_open is " + number(network.min_open) + ", but only " +
                              counted(open_count(cheapest), "center") + " may open.",
                          "Lower min_open to " + number(open_count(cheapest)) + ", or add candidates.");
  }
  if (open_count(cheapest) > network.max_open.value_or(forced.size())) {
    const std::string cause = open_count(forced) == open_count(cheapest)
                                  ? "the centers forced open are " + describe_plan(network, forced)
                                  : "min_open is " + number(network.min_open);
    return limit_obstacle("max_open", "max_open",
                          "max_open is " + number(*network.max_open) + ", but " + cause + ".",
                          "Raise max_open to " + number(open_count(cheapest)) + ".");
  }
  if (const double cost = fixed_cost(network, cheapest); !affordable(network, cost)) {
    return limit_obstacle("budget", "budget",
                          "The budget is " + readable(network.budget) +
                              ", but the cheapest plan that the forced centers and min_open allow, " +
                              describe_plan(network, cheapest) + ", costs " + readable(cost) + ".",
                          "Raise the budget to at least " + readable(cost) + ".");
  }
  return std::nullopt;
}

/// Looks for plans that serve every scenario, adding the minimum cut of each failure to a CBC master.
class CoverSearch {
 public:
  CoverSearch(const PlanSpace& space, RecourseEngine& engine)
      : space_(space),
        engine_(engine),
        recourse_(engine, RecourseSolver::network),
        cuts_(space.capacity_cuts()) {}

  /// Whether the plan serves every scenario. If not, it is cut off.
  bool serves(const Plan& plan) {
    if (recourse_.anchor(plan)) return true;
    if (std::optional<Cut> cut = feasibility_cut(engine_, recourse_.failed_scenario(), opening_of(plan)))
      cuts_.push_back(std::move(*cut));
    return false;
  }

  std::optional<Plan> by_repair() {
    Random random(1);
    Plan plan = widest_plan(space_.network());
    for (int failures = 0; failures < 8 && cuts_.size() < 200 + plan.size();) {
      const std::size_t known = cuts_.size();
      if (space_.repair(plan, cuts_, random) && serves(plan)) return plan;
      failures += cuts_.size() == known;
    }
    return std::nullopt;
  }

  /// The serving plan within the limits of `network` that minimises `objective`.
  MasterOutcome by_cbc(const Network& network, const Cut& objective) {
    constexpr std::size_t most_nodes = 200'000;
    std::vector<Cut> own = limit_cuts(network);
    for (std::size_t nodes = 0; nodes < most_nodes;) {
      MasterProblem problem{own, {objective}};
      problem.constraints.insert(problem.constraints.end(), cuts_.begin(), cuts_.end());
      MasterOutcome outcome = solve_with_cbc(problem, network, most_nodes - nodes, engine_.deadline());
      if (!outcome.plan || (within_limits(network, *outcome.plan) && serves(*outcome.plan))) return outcome;
      own.push_back(no_good_cut(*outcome.plan));
      nodes += outcome.nodes + 100;
    }
    return {};
  }

 private:
  const PlanSpace& space_;
  RecourseEngine& engine_;
  Recourse recourse_;
  std::vector<Cut> cuts_;
};

/// Says so if the limits let no center open at all.
std::optional<std::string> why_no_center_opens(const Network& network) {
  if (network.max_open == 0U) return "max_open allows no center.";
  const Center* cheapest = nullptr;
  for (const Center& center : network.centers) {
    if (center.status == CenterStatus::closed) continue;
    if (cheapest == nullptr || center.fixed_cost < cheapest->fixed_cost) cheapest = &center;
  }
  if (cheapest == nullptr || affordable(network, cheapest->fixed_cost)) return std::nullopt;
  return "The budget buys no center: the cheapest, " + describe_node(*cheapest) + ", costs " +
         readable(cheapest->fixed_cost) + ".";
}

/// Where the plan within the limits that has the most capacity falls short.
std::optional<Infeasibility> shortfall_of_roomiest(RecourseEngine& engine, const PlanSpace& space) {
  if (space.capacity_cuts().empty()) return std::nullopt;
  const Network& network = space.network();
  const MasterProblem problem{limit_cuts(network), {space.capacity_cuts().front()}};
  const std::optional<Plan> roomiest = solve_with_cbc(problem, network, 1000, engine.deadline()).plan;
  if (!roomiest) return std::nullopt;
  const std::string premise = open_count(*roomiest) == 0 ? "As no center that fits adds capacity"
                                                         : "With the most capacity that fits (" +
                                                               describe_plan(network, *roomiest) + ")";
  return explain_shortfall(engine.graph(), *roomiest, premise, engine.deadline());
}

/// The demand can be met, but not within `max_open` and the budget: finds how far one of them must move.
Infeasibility explain_tight_limits(CoverSearch& search, RecourseEngine& engine, const PlanSpace& space) {
  const Network& network = space.network();
  Cut count{0, std::vector<double>(network.centers.size(), 1)};
  Cut cost;
  for (const Center& center : network.centers) cost.slopes.push_back(center.fixed_cost);
  Network relaxed{.centers = network.centers, .min_open = network.min_open, .budget = network.budget};

  std::vector<std::string> remedies;
  std::vector<std::string> limits;
  Infeasibility reason;
  const auto name_limit = [&](const std::string& field, const std::string& value) {
    reason.code = reason.code.empty() ? field : "max_open_and_budget";
    reason.binding.push_back({"/network/" + field, field, field + " " + value});
    limits.push_back(field + " " + value);
  };
  if (network.max_open.value_or(network.centers.size()) < network.centers.size()) {
    name_limit("max_open", number(*network.max_open));
    if (const auto plan = search.by_cbc(relaxed, count).plan)
      remedies.push_back("Raise max_open to " + number(open_count(*plan)) + ", which admits " +
                         describe_plan(network, *plan) + ".");
  }
  relaxed.budget = unlimited;
  relaxed.max_open = network.max_open;
  if (!affordable(network, fixed_cost(network, widest_plan(network)))) {
    name_limit("budget", readable(network.budget));
    if (const auto plan = search.by_cbc(relaxed, cost).plan)
      remedies.push_back("Raise the budget to " + readable(fixed_cost(network, *plan)) + ", which admits " +
                         describe_plan(network, *plan) + ".");
  }
  if (remedies.empty()) remedies.push_back("Allow more than " + listed(limits) + ".");
  for (const std::string& remedy : remedies) reason.remedy += (reason.remedy.empty() ? "" : " Or: ") + remedy;
  reason.remedy += " A shortage_cost would let demand go unmet instead.";
  reason.message = "No plan within " + listed(limits) + " can serve every scenario.";

  const std::optional<Infeasibility> gap = shortfall_of_roomiest(engine, space);
  if (gap) {
    reason.scenario = gap->scenario;
    reason.shortfall = gap->shortfall;
    reason.customers = gap->customers;
  }
  if (const std::optional<std::string> cause = why_no_center_opens(network)) {
    reason.message += " " + *cause;
  } else if (gap) {
    reason.message += " " + gap->message.substr(0, gap->message.size() - gap->remedy.size() - 1);
  }
  reason.message += " " + reason.remedy;
  return reason;
}

}  // namespace

Feasibility find_feasible_plan(const PlanSpace& space, RecourseEngine& engine) {
  const Network& network = space.network();
  if (std::optional<Infeasibility> conflict = conflict_of_limits(space))
    return {.obstacle = std::move(conflict)};
  const Plan widest = widest_plan(network);
  CoverSearch search(space, engine);
  if (!search.serves(widest)) {
    const bool all = open_count(widest) == widest.size();
    return {.obstacle = explain_shortfall(
                engine.graph(), widest,
                all ? "Even with every center open" : "Even with every center open that is not forced closed",
                engine.deadline())};
  }
  if (within_limits(network, widest)) return {.plan = widest};
  if (std::optional<Plan> plan = search.by_repair()) return {.plan = std::move(plan)};

  MasterOutcome outcome = search.by_cbc(network, {0, std::vector<double>(widest.size(), 0)});
  if (outcome.plan || !outcome.complete) return {.plan = std::move(outcome.plan)};
  return {.obstacle = explain_tight_limits(search, engine, space)};
}

std::optional<Infeasibility> broken_limit(const Network& network, const Plan& plan) {
  for (std::size_t j = 0; j < plan.size(); ++j) {
    const Center& center = network.centers[j];
    if (center.status != (plan[j] ? CenterStatus::closed : CenterStatus::open)) continue;
    return limit_obstacle("center_status", "centers/" + std::to_string(j) + "/status",
                          plan[j]
                              ? "The plan opens " + describe_node(center) + ", which is forced closed."
                              : "The plan leaves out " + describe_node(center) + ", which is forced open.",
                          "Change the plan, or make " + describe_node(center) + " a candidate.");
  }
  const std::size_t count = open_count(plan);
  const std::string opens = "The plan opens " + counted(count, "center");
  if (count < network.min_open)
    return limit_obstacle("min_open", "min_open",
                          opens + ", but min_open is " + number(network.min_open) + ".",
                          "Open more, or lower min_open.");
  if (count > network.max_open.value_or(count))
    return limit_obstacle("max_open", "max_open",
                          opens + ", but max_open is " + number(*network.max_open) + ".",
                          "Open fewer, or raise max_open.");
  if (const double cost = fixed_cost(network, plan); !affordable(network, cost)) {
    return limit_obstacle("budget", "budget",
                          "The plan's fixed costs are " + readable(cost) + ", but the budget is " +
                              readable(network.budget) + ".",
                          "Open fewer or cheaper centers, or raise the budget.");
  }
  return std::nullopt;
}

}  // namespace depotwise
