#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "depotwise/api/json/decode/sections.hpp"
#include "depotwise/api/meter.hpp"

namespace depotwise::api {
namespace {

constexpr double unknown_km = std::numeric_limits<double>::quiet_NaN();

/// A node is on the globe, on a plane or nowhere.
struct Position {
  std::optional<Location> location;
  std::optional<Point> point;

  [[nodiscard]] bool known() const { return location || point; }
};

double straight_km(const Position& a, const Position& b) {
  if (a.location && b.location) return distance_km(*a.location, *b.location);
  return a.point && b.point ? std::hypot(a.point->x - b.point->x, a.point->y - b.point->y) : unknown_km;
}

std::vector<Position> positions_of(const IdIndex& tier, const DecodeContext& context) {
  const Request& request = context.request;
  const SupplyChain& chain = request.chain;
  std::vector<Position> positions;
  for (std::size_t n = 0; n < tier.size(); ++n) {
    if (&tier == &context.layout.customers) {
      positions.push_back({chain.customers[n].location, request.customer_details[n].point});
    } else {
      const std::size_t site = &tier == &context.layout.centers ? n : chain.supplier_site(n);
      positions.push_back({chain.site(site).location, request.site_details[site].point});
    }
  }
  return positions;
}

/// A fault on each node that says nothing of its place, or one on the tier if none of several does.
void require_locations(const Field& nodes, const IdIndex& tier) {
  const auto fault = [&](const Field& place, const std::string& gap) {
    place.fault(
        "missing_location",
        fmt::format(
            R"(Costs by distance need "lat" and "lon", a "city", or "x" and "y" on every {}, but {}.)",
            tier.noun(), gap));
  };
  const auto says = [](const Field& node) {
    return node["lat"] || node["lon"] || node["x"] || node["y"] || node["city"] || node["postcode"];
  };
  std::vector<std::pair<Field, std::string_view>> unplaced;
  for (std::size_t position = 0; const Field node : nodes.items()) {
    if (node.is_object() && !says(node)) unplaced.emplace_back(node, tier.id(position));
    ++position;
  }
  if (unplaced.size() > 1 && unplaced.size() == nodes.size()) return fault(nodes, "none has them");
  for (const auto& [node, id] : unplaced) fault(node["lat"], in_quotes(id) + " has none");
}

/// A lane as it is given, before its distance and cost are worked out.
struct StatedLane {
  std::size_t from = 0;
  std::size_t to = 0;
  std::optional<double> cost;
  std::optional<double> km;
  std::optional<double> co2_per_km;
  double capacity = unlimited;
  std::uint32_t mode = 0;
  std::uint32_t tariff = Link::no_tariff;
};

/// Reads the lanes of one kind, in any of their forms.
class LegReader {
 public:
  LegReader(const Field& field, LaneKind kind, DecodeContext& context)
      : field_(field),
        context_(context),
        chain_(context.request.chain),
        lanes_(chain_.lanes(kind)),
        details_(context.request.lanes(kind)),
        leg_(context.layout.leg(kind)),
        stddevs_(context.stddevs(kind)),
        origins_(positions_of(leg_.from, context)),
        destinations_(positions_of(leg_.to, context)),
        cost_per_km_(field["cost_per_km"].number(any_amount)),
        base_cost_(field["base_cost"].number(any_amount)),
        co2_per_km_(field["co2_per_km"].number(any_amount)),
        road_factor_(field["road_factor"].number({0, largest_amount, true}).value_or(1)),
        under_service_rule_(delivers(kind) && !chain_.service.empty()) {
    const double max_km = field["max_km"].number(any_size).value_or(unlimited);
    details_.cutoff = {context.decoding == Decoding::without_max_km ? unlimited : max_km, 0,
                       std::vector(destinations_.size(), unlimited)};
  }

  void read() {
    const std::optional<LaneForm> form = form_given();
    if (!form) return;
    details_.form = *form;
    if (form == LaneForm::matrix) read_matrices();
    if (form == LaneForm::list) read_list();
    if (form == LaneForm::distance) read_all_pairs();
    if (!details_.co2.empty()) details_.co2.resize(lanes_.size());
    read_stddev();
  }

 private:
  [[nodiscard]] std::optional<LaneForm> form_given() const {
    if (field_.is_array()) {
      field_.fault("wrong_type",
                   R"(Must be an object: put a matrix in {"cost": ...} and a list in {"lanes": ...}.)");
      return std::nullopt;
    }
    if (!field_.object({"cost", "km", "lanes", "cost_per_km", "base_cost", "road_factor", "max_km", "stddev",
                        "co2_per_km"}))
      return std::nullopt;
    const bool has_matrix = field_["cost"] || field_["km"];
    if (!has_matrix && !field_["lanes"]) {
      if (field_["cost_per_km"]) return LaneForm::distance;
      field_.fault("required", R"(Needs a matrix in "cost", a list in "lanes", or "cost_per_km".)");
    } else if (has_matrix && field_["lanes"]) {
      field_.fault("conflict", R"(Give a matrix or a list of "lanes", not both.)");
    } else if (field_["cost"] && field_["cost_per_km"]) {
      field_.fault("conflict", R"(Give a matrix in "cost" or a "cost_per_km", not both.)");
    } else if (field_["cost"] && field_["base_cost"]) {
      field_["base_cost"].fault("conflict", R"(This is only for lanes with no "cost" of their own.)");
    } else if (!field_["cost"] && !field_["lanes"] && !field_["cost_per_km"] && !field_["base_cost"]) {
      field_["cost_per_km"].fault("required",
                                  R"(Distances in "km" need a "cost_per_km", or a matrix in "cost".)");
    } else if (const Layout& layout = context_.layout;
               layout.centers.size() > layout.stated_centers &&
               (&leg_.from == &layout.centers || &leg_.to == &layout.centers)) {
      field_.fault(
          "conflict",
          R"(The centers that "greenfield" proposes need lanes by "cost_per_km", with no matrix or list.)");
    } else {
      return has_matrix ? LaneForm::matrix : LaneForm::list;
    }
    return std::nullopt;
  }

  [[nodiscard]] bool has_room_for(std::size_t count, std::string_view what = "lanes") const {
    for (const LaneKind kind : lane_kinds) count += chain_.lanes(kind).size();
    return field_.within_limit(count, field_.limits().lanes, what);
  }

  /// A lane also has an entry in its leg, in a list that doubles, and may have a spread and an emission.
  void make_room(std::size_t lanes) {
    charge(lanes * (sizeof(Link) + 2 * sizeof(Leg::Entry) + 2 * sizeof(double)));
    lanes_.reserve(lanes);
  }

  /// What needs the lane's distance, if anything does.
  [[nodiscard]] std::string_view need_for_distance(const StatedLane& lane) const {
    if (!lane.cost && cost_per_km_) return R"("cost_per_km")";
    if (details_.cutoff.max_km != unlimited) return R"("max_km")";
    if (lane.co2_per_km || co2_per_km_) return R"("co2_per_km")";
    return under_service_rule_ ? "a service rule" : "";
  }

  /// Only the first such lane is a fault: one cause, such as a tier with no coordinates, has many.
  void complain_once(const Field& place, std::string_view code, const StatedLane& lane,
                     std::string_view cause) {
    if (!std::exchange(complained_, true))
      place.fault(code, fmt::format("The lane {} {}.", leg_.describe(lane.from, lane.to), cause));
  }

  /// Returns the lane's position in the chain, or `Leg::removed`.
  std::uint32_t add(const StatedLane& lane, const Field& place) {
    const double km =
        lane.km ? *lane.km : road_factor_ * straight_km(origins_[lane.from], destinations_[lane.to]);
    if (std::isnan(km) && !need_for_distance(lane).empty()) {
      complain_once(
          place, "missing_location", lane,
          fmt::format(R"(needs a distance for {}: give it "km", or give both of its ends coordinates)",
                      need_for_distance(lane)));
    }
    const double known_km = std::isnan(km) ? 0 : km;
    const Link link{static_cast<std::uint32_t>(lane.from),
                    static_cast<std::uint32_t>(lane.to),
                    lane.cost.value_or(base_cost_.value_or(0) + cost_per_km_.value_or(0) * known_km),
                    lane.capacity,
                    km,
                    lane.mode,
                    lane.tariff};
    if (LaneCutoff& cutoff = details_.cutoff; km > cutoff.max_km) {
      ++cutoff.removed;
      cutoff.shortest_removed[lane.to] = std::min(cutoff.shortest_removed[lane.to], km);
      if (details_.form != LaneForm::distance) leg_.add(link, Leg::removed);
      return Leg::removed;
    }
    if (link.cost > largest_amount)
      complain_once(place, "out_of_range", lane, fmt::format("would cost more than {:g}", largest_amount));
    const auto position = static_cast<std::uint32_t>(lanes_.size());
    if (const std::optional<double> factor = lane.co2_per_km ? lane.co2_per_km : co2_per_km_) {
      details_.co2.resize(position);
      details_.co2.push_back(*factor * known_km);
    }
    if (lanes_.size() == lanes_.capacity()) make_room(std::max<std::size_t>(2 * lanes_.size(), 16));
    lanes_.push_back(link);
    leg_.add(link, position);
    return position;
  }

  void read_matrices() {
    const Field costs = field_["cost"];
    const Field matrix = costs ? costs : field_["km"];
    std::size_t count = 0;
    for (const Field row : matrix.items()) {
      for (const Field cell : row.items()) count += cell ? 1 : 0;
    }
    if (!has_room_for(count)) return;
    make_room(count);

    // By cell. It grows only as cells are read, so a matrix of the wrong shape takes no memory.
    std::vector<std::optional<double>> distances;
    bool whole = true;
    if (costs && field_["km"]) {
      whole = leg_.each_cell(field_["km"], [&](std::size_t from, std::size_t to, const Field& cell) {
        if (leg_.cell(from, to) > distances.size() + 1) return;
        distances.resize(leg_.cell(from, to));
        distances.push_back(cell.number(any_amount));
      });
      complained_ = !whole;
    }
    whole &= leg_.each_cell(matrix, [&](std::size_t from, std::size_t to, const Field& cell) {
      if (!cell) return;
      StatedLane lane{from, to};
      if (leg_.cell(from, to) < distances.size()) lane.km = distances[leg_.cell(from, to)];
      (costs ? lane.cost : lane.km) = cell.number(any_amount).value_or(0);
      add(lane, cell);
    });
    leg_.index(whole);
  }

  std::uint32_t read_mode(const Field& field) {
    const std::string label = field.text().value_or("");
    const auto [entry, fresh] = context_.layout.modes.emplace(label, chain_.modes.size());
    if (fresh) chain_.modes.push_back(label);
    return entry->second;
  }

  void read_cost(const Field& entry, StatedLane& lane) {
    const Field cost = field_["cost_per_km"] || field_["base_cost"] ? entry["cost"] : entry.required("cost");
    if (!cost.is_object()) {
      if (cost) lane.cost = cost.number(any_amount).value_or(0);
      return;
    }
    lane.cost = 0;
    if (!has_room_for((chain_.tariffs.size() + 1) * chain_.products.size(), "lanes and costs by product"))
      return;
    charge(2 * (chain_.products.size() * sizeof(double) + sizeof(ByProduct)));
    lane.tariff = static_cast<std::uint32_t>(chain_.tariffs.size());
    ByProduct& tariff = chain_.tariffs.emplace_back();
    for (const std::optional<double> each : read_by_product(cost, context_))
      tariff.push_back(each.value_or(unlimited));
  }

  void read_list() {
    const Field list = field_["lanes"];
    if (!list.array() || !has_room_for(list.size())) return;
    make_room(list.size());
    std::vector<Field> places;
    for (const Field entry : list.items()) {
      if (!object_element(entry, {"from", "to", "mode", "cost", "km", "stddev", "capacity", "co2_per_km"}))
        continue;
      const std::optional<std::size_t> from = leg_.from.find(entry.required("from"));
      const std::optional<std::size_t> to = leg_.to.find(entry.required("to"));
      StatedLane lane{from.value_or(0),
                      to.value_or(0),
                      std::nullopt,
                      entry["km"].number(any_amount),
                      entry["co2_per_km"].number(any_amount),
                      entry["capacity"].number(any_size).value_or(unlimited),
                      read_mode(entry["mode"])};
      read_cost(entry, lane);
      const std::optional<double> stddev = entry["stddev"].number(any_amount);
      if (!from || !to) continue;
      if (leg_.is_loop(*from, *to)) entry.fault("conflict", "There is no lane from a center to itself.");
      places.push_back(entry);
      leg_.listed.push_back(add(lane, entry));
      if (leg_.listed.back() != Leg::removed) stddevs_.set(leg_.listed.back(), stddev);
    }
    for (const auto& [position, cell] : leg_.repeats()) {
      places[position].fault(
          "duplicate_lane",
          fmt::format(R"(The lane {} is listed twice. Two ways between one pair each need their own "mode".)",
                      leg_.describe(cell / leg_.to.size(), cell % leg_.to.size())));
    }
    leg_.index(leg_.listed.size() == list.size());
  }

  void read_all_pairs() {
    const auto known = [](const auto& positions) { return std::ranges::all_of(positions, &Position::known); };
    if (!known(origins_) || !known(destinations_)) return;  // See require_locations.
    const std::size_t pairs = origins_.size() * destinations_.size();
    if (!has_room_for(pairs, "lanes and pairs to measure")) return;
    // A few kilobytes of coordinates can stand for gigabytes of lanes.
    const ProblemSize least{.lanes = details_.cutoff.max_km == unlimited ? pairs : 0, .scenarios = 1};
    const std::size_t bytes = estimate_memory(least, {.type = AmbiguityType::nominal}, 1);
    if (!field_.within_limit(bytes, field_.limits().memory_bytes, "bytes of memory for these lanes")) return;

    make_room(least.lanes);
    for (std::size_t from = 0; from < origins_.size(); ++from) {
      charge(destinations_.size() * sizeof(double));  // Measuring takes time, even where no lane is kept.
      for (std::size_t to = 0; to < destinations_.size(); ++to) {
        if (!leg_.is_loop(from, to)) add({from, to}, field_);
      }
    }
    leg_.index(true);
  }

  void read_stddev() {
    const Field stddev = field_["stddev"];
    if (!stddev.is_array()) return stddevs_.set_default(stddev.number(any_amount));
    leg_.each_cell(stddev, [&](std::size_t from, std::size_t to, const Field& cell) {
      const std::optional<double> value = cell.number(any_amount);
      for (const Leg::Entry& entry : leg_.between(from, to)) {
        if (entry.lane != Leg::removed && !stddevs_.of(entry.lane)) stddevs_.set(entry.lane, value);
      }
    });
  }

  Field field_;
  DecodeContext& context_;
  SupplyChain& chain_;
  std::vector<Link>& lanes_;
  LaneDetails& details_;
  Leg& leg_;
  OwnStddevs& stddevs_;
  std::vector<Position> origins_;
  std::vector<Position> destinations_;
  std::optional<double> cost_per_km_;
  std::optional<double> base_cost_;
  std::optional<double> co2_per_km_;
  double road_factor_;
  bool under_service_rule_;
  bool complained_ = false;
};

}  // namespace

void read_lanes(const Field& network, DecodeContext& context) {
  const Layout& layout = context.layout;
  const bool has_suppliers = layout.suppliers.size() > 0;
  std::set<const IdIndex*> measured;
  for (const LaneKind kind : lane_kinds) {
    const std::string_view name = names(kind).at(static_cast<std::size_t>(kind));
    const bool needed = kind == LaneKind::outbound || (kind == LaneKind::inbound && has_suppliers);
    const Field field = needed ? network.required(name) : network[name];
    context.layout.leg(kind).given = needed || field;
    if (!field || !layout.tiers_read) continue;
    if (!has_suppliers && kind != LaneKind::outbound) {
      field.fault("conflict", fmt::format(R"({} needs at least one entry in "suppliers".)", in_quotes(name)));
      continue;
    }
    LegReader(field, kind, context).read();
    if (context.request.lanes(kind).form == LaneForm::distance)
      measured.insert({&layout.leg(kind).from, &layout.leg(kind).to});
  }
  if (measured.contains(&layout.suppliers)) require_locations(network["suppliers"], layout.suppliers);
  if (measured.contains(&layout.centers)) require_locations(network["centers"], layout.centers);
  if (measured.contains(&layout.customers)) require_locations(network["customers"], layout.customers);

  const auto has_factor = [](const LaneDetails& details) { return !details.co2.empty(); };
  if (context.request.co2_price > 0 && std::ranges::none_of(context.request.lane_details, has_factor)) {
    context.request.warnings.push_back(
        {"unused_field", R"(No lane has a "co2_per_km", so "co2_price" is not used.)"});
  }
}

}  // namespace depotwise::api
