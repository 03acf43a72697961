#include "depotwise/api/run/carry_over.hpp"

#include <algorithm>
#include <set>

#include "depotwise/api/run/editable_tree.hpp"

namespace depotwise::api {
namespace {

using Tree = nlohmann::json;
using EntriesById = std::map<std::string, const Tree*>;

std::string id_text(const Tree& id) {
  return id.is_string() ? id.get<std::string>() : id.dump();
}

/// The entries of the list at `pointer` that have an id.
EntriesById entries_at(const Tree& tree, const char* pointer) {
  EntriesById entries;
  if (const Tree::json_pointer list(pointer); tree.contains(list)) {
    for (const Tree& entry : tree.at(list)) {
      if (std::optional<std::string> id = id_of_entry(entry)) entries.emplace(std::move(*id), &entry);
    }
  }
  return entries;
}

/// As a list of ids, where that says it all.
Tree plan_in(const Tree& result) {
  Tree plan{{"open", result.at("open")}};
  if (result.contains("nodes") && result.at("open_suppliers").size() < result["nodes"].at("suppliers").size())
    plan["open_suppliers"] = result["open_suppliers"];
  for (const char* name : {"sizes", "sources"}) {
    if (result.contains(name) && !result[name].empty()) plan[name] = result[name];
  }
  return plan.size() == 1 ? plan["open"] : plan;
}

class PlanPruner {
 public:
  explicit PlanPruner(const Tree& request)
      : suppliers_(entries_at(request, "/network/suppliers")),
        centers_(entries_at(request, "/network/centers")),
        customers_(entries_at(request, "/network/customers")) {}

  void prune(Tree& plan) const {
    prune_list(plan, centers_);
    if (plan.contains("open")) prune_list(plan["open"], centers_);
    if (plan.contains("open_suppliers")) prune_list(plan["open_suppliers"], suppliers_);
    prune_members(plan, "sizes", [&](const std::string& site, const Tree& size) {
      return site_named(site) != nullptr && entries_at(*site_named(site), "/sizes").contains(id_text(size));
    });
    prune_members(plan, "sources", [&](const std::string& customer, const Tree& site) {
      return customers_.contains(customer) && site_named(id_text(site)) != nullptr;
    });
  }

 private:
  [[nodiscard]] const Tree* site_named(const std::string& id) const {
    if (centers_.contains(id)) return centers_.at(id);
    return suppliers_.contains(id) ? suppliers_.at(id) : nullptr;
  }

  static void prune_list(Tree& ids, const EntriesById& known) {
    if (ids.is_array())
      std::erase_if(ids.get_ref<Tree::array_t&>(),
                    [&](const Tree& id) { return !known.contains(id_text(id)); });
  }

  template <class Keep>
  static void prune_members(Tree& plan, const char* name, const Keep& keep) {
    if (!plan.contains(name) || !plan[name].is_object()) return;
    std::erase_if(plan[name].get_ref<Tree::object_t&>(),
                  [&](const auto& member) { return !keep(member.first, member.second); });
  }

  EntriesById suppliers_;
  EntriesById centers_;
  EntriesById customers_;
};

std::map<std::string, Tree> demands_in(const Tree& request) {
  std::map<std::string, Tree> demands;
  for (const auto& [id, customer] : entries_at(request, "/network/customers")) {
    if (customer->contains("demand")) demands.emplace(id, customer->at("demand"));
  }
  return demands;
}

std::optional<std::size_t> hash_of_scenarios(const Tree& request) {
  const Tree::json_pointer scenarios("/uncertainty/scenarios");
  if (!request.contains(scenarios) || request.at(scenarios).is_null()) return std::nullopt;
  return std::hash<Tree>()(request.at(scenarios));
}

}  // namespace

void start_from_result(Tree& request, const Tree& result, const Limits& limits) {
  Tree::array_t merged;
  for (const Tree* each : {&result, result.contains("recommended") ? &result["recommended"] : &result}) {
    if (!each->at("open").is_null()) merged.push_back(plan_in(*each));
  }
  if (merged.empty() || !request.contains("network")) return;
  Tree& solver = request["solver"];
  if (!solver.is_null() && !solver.is_object()) return;
  Tree& plans = solver["initial_plans"];
  if (!plans.is_null() && !plans.is_array()) return;

  merged.insert(merged.end(), plans.begin(), plans.end());
  const PlanPruner pruner(request);
  std::set<Tree> seen;
  plans = Tree::array();
  for (Tree& plan : merged) {
    pruner.prune(plan);
    if (seen.insert(plan).second && plans.size() < limits.population) plans.push_back(plan);
  }
}

DemandEdits::DemandEdits(const Tree& request)
    : demands_(demands_in(request)), scenarios_hash_(hash_of_scenarios(request)) {}

void DemandEdits::note_in(Tree& request) const {
  if (!request.is_object()) return;
  request.erase("edited_demand");
  if (!scenarios_hash_ || scenarios_hash_ != hash_of_scenarios(request)) return;
  for (const auto& [id, demand] : demands_in(request)) {
    const auto before = demands_.find(id);
    if (before != demands_.end() && before->second != demand) request["edited_demand"].push_back(id);
  }
}

}  // namespace depotwise::api
