// The workbook to fill in. Its network is that of examples/small.json.
#include <array>

#include "depotwise/api/tables/export.hpp"
#include "depotwise/api/tables/report/grid.hpp"

namespace depotwise::api {
namespace {

using tables::Grid;

const Grid::Value blank;

Grid guide_sheet() {
  return {
      "guide",
      {"sheet", "column", "meaning"},
      {{"all", blank,
        "Replace the sample rows with yours. Only centers, customers and outbound are needed: delete the "
        "sheets you do not use."},
       {"all", blank,
        "Use one currency, one unit of goods and one length of period throughout. An empty cell takes its "
        "default."},
       {"all", "id, name",
        "The id is unique in its sheet, and the other sheets use it. The name is optional."},
       {"all", "lat, lon",
        "Optional, in decimal degrees. They give a map, and lane costs by distance: see settings."},
       {"suppliers", "capacity", "The most it can supply in a period. Empty is unlimited."},
       {"suppliers", "product_cost, processing_cost", "For each unit."},
       {"centers", "fixed_cost", "Needed. The cost of having it open for one period."},
       {"centers", "capacity", "The most it can pass in a period. Empty is unlimited."},
       {"centers", "handling_cost", "For each unit."},
       {"centers", "status", "candidate (the default), open or closed."},
       {"customers", "demand", "Needed. The usual demand in a period."},
       {"customers", "demand_stddev",
        "Its standard deviation, to generate scenarios when there is no history."},
       {"customers", "price, price_elasticity",
        "Its own price for each unit, and the demand lost for each unit of price."},
       {"customers", "shortage_cost",
        "For each unit not delivered. With none here or in settings, or with \"must serve\", it is served in "
        "full."},
       {"inbound, outbound", "from, to, cost",
        "A row for each lane, with its cost for each unit. A matrix with ids along both edges works too."},
       {"inbound, outbound", "stddev, capacity",
        "Optional: the standard deviation of the cost, and the most the lane can carry."},
       {"demand_history", "period, customer, demand",
        "Each period becomes a scenario. A column for each customer works too."},
       {"periods", "period, probability", "Optional. Without this sheet, all periods are equally likely."},
       {"outages", "period, center or supplier, capacity",
        "Optional. The capacity that is left in that period; 0 if it is down."},
       {"settings", "key, value", "Everything else. A key with no value takes its default."}}};
}

Grid settings_sheet() {
  return {"settings",
          {"key", "value", "# meaning"},
          {{"name", "Two towns, three sites", "A label for the job."},
           {"price", 10.0, "For each unit sold. With none, cost is minimised."},
           {"shortage_cost", blank, "For each unit not delivered. With none, all demand must be served."},
           {"min_open", blank, "The fewest centers to open."},
           {"max_open", blank, "The most centers to open."},
           {"budget", blank, "The most to spend on fixed costs."},
           {"inbound.cost_per_km", blank,
            "For each unit and km, in place of the sheet inbound. Needs lat and lon."},
           {"outbound.cost_per_km", blank,
            "The same for outbound. Both also have base_cost, road_factor and max_km."},
           {"generate.demand_cv", blank,
            "In place of a history: the standard deviation of demand, as a share of it."},
           {"ambiguity.type", "total_variation", "nominal, moment, wasserstein or total_variation."},
           {"ambiguity.radius", 0.2, "For the last two types: how far the probabilities may be wrong."},
           {"risk.measure", blank, "semi_variance, semi_deviation, variance, cvar or value_at_risk."},
           {"risk.lambda", 1.0, "The weight of expected cost against risk, from 0 to 1."},
           {"risk.alpha", blank, "The confidence level of cvar and value_at_risk."},
           {"plan.open", blank, "Center ids with ; between them, to evaluate that plan and not search."},
           {"solver.time_limit_seconds", blank, "Stop then, with the best plan so far."},
           {"import.gaps", blank,
            "What a gap in the history means: refuse, zero, base (the usual demand) or drop (the period)."},
           {"import.repeats", blank, "Two demands of a customer in one period: refuse or sum."},
           {"import.unknown_customers", blank, "Customers that only the history has: refuse or skip."}}};
}

}  // namespace

std::string template_workbook() {
  const std::vector<std::string> lane = {"from", "to", "cost", "stddev", "capacity"};
  const std::array<Grid, 10> sheets = {
      guide_sheet(),
      Grid{"suppliers",
           {"id", "name", "capacity", "product_cost", "processing_cost", "lat", "lon"},
           {{"Plant", blank, blank, 3.0}}},
      Grid{"centers",
           {"id", "name", "fixed_cost", "capacity", "handling_cost", "status", "lat", "lon"},
           {{"North", blank, 95.0, 100.0}, {"South", blank, 95.0, 100.0}, {"Hub", blank, 100.0, 200.0}}},
      Grid{"customers",
           {"id", "name", "demand", "demand_stddev", "price", "price_elasticity", "shortage_cost", "lat",
            "lon"},
           {{"Hilltown", blank, 50.0}, {"Seaport", blank, 50.0}}},
      Grid{"inbound", lane, {{"Plant", "North", 1.0}, {"Plant", "South", 1.0}, {"Plant", "Hub", 1.0}}},
      Grid{"outbound",
           lane,
           {{"North", "Hilltown", 1.0},
            {"North", "Seaport", 4.0},
            {"South", "Hilltown", 4.0},
            {"South", "Seaport", 1.0},
            {"Hub", "Hilltown", 2.0},
            {"Hub", "Seaport", 2.0}}},
      Grid{"demand_history",
           {"period", "customer", "demand"},
           {{"quiet", "Hilltown", 20.0},
            {"quiet", "Seaport", 20.0},
            {"usual", "Hilltown", 50.0},
            {"usual", "Seaport", 50.0},
            {"busy", "Hilltown", 80.0},
            {"busy", "Seaport", 80.0}}},
      Grid{"periods", {"period", "probability"}, {{"quiet", 0.25}, {"usual", 0.5}, {"busy", 0.25}}},
      Grid{"outages", {"period", "center", "supplier", "capacity"}},
      settings_sheet()};
  return tables::write_workbook(sheets);
}

}  // namespace depotwise::api
