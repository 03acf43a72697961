#include "depotwise/core/program/deliveries.hpp"

#include <algorithm>
#include <numeric>

namespace depotwise {

Deliveries::Deliveries(const Program& program) : program_(program), first_(program.demands.size() + 1) {
  for (const SiteArcs& site : program.sites) {
    for (const Arc& arc : program.arcs_in(site.deliveries)) ++first_[program.demand_at(arc.head) + 1];
  }
  std::partial_sum(first_.begin(), first_.end(), first_.begin());
  lanes_.resize(first_.back());

  std::vector<Index> next = first_;
  for (Index site = 0; site < program.sites.size(); ++site) {
    std::vector<std::vector<Index>> unbundled(program.products());
    const auto port_of = [&](const Arc& arc) {
      const auto fresh = static_cast<Index>(ports_.size());
      if (arc.bundle == absent) {
        for (const Index port : unbundled[arc.product]) {
          if (ports_[port].service == arc.service) return port;
        }
        unbundled[arc.product].push_back(fresh);
      }
      ports_.push_back({site, arc.product, arc.bundle, arc.service});
      return fresh;
    };
    for (Index a = program.sites[site].deliveries.first; a < program.sites[site].deliveries.end; ++a) {
      const Arc& arc = program.arcs[a];
      const bool steady = arc.column == absent;
      lanes_[next[program.demand_at(arc.head)]++] = {steady ? arc.cost : 0, a, port_of(arc), arc.gate,
                                                     steady && arc.limit == unlimited};
    }
  }
  for (std::size_t d = 0; d < program.demands.size(); ++d) {
    std::sort(lanes_.begin() + first_[d], lanes_.begin() + first_[d + 1],
              [](const Delivery& a, const Delivery& b) {
                return a.floor < b.floor || (a.floor == b.floor && a.arc < b.arc);
              });
  }
}

}  // namespace depotwise
