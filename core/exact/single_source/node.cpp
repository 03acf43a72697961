#include "depotwise/core/exact/single_source/node.hpp"

#include <algorithm>

namespace depotwise::location {
namespace {

/// Where nothing is in doubt, what is taken comes first: the branch without it is then soon pruned.
double doubt(double share) {
  return std::min(share, 1 - share) + 1e-3 * share;
}

std::optional<std::size_t> depot_to_branch_on(const Domain& domain, const Ascent& ascent) {
  std::optional<std::size_t> best;
  for (std::size_t d = 0; d < ascent.openness.size(); ++d) {
    if (!domain.state(d) && (!best || doubt(ascent.openness[d]) > doubt(ascent.openness[*best]))) best = d;
  }
  return best;
}

std::optional<Index> pairing_to_branch_on(const LocationProblem& problem, const Domain& domain,
                                          const Ascent& ascent) {
  const std::vector<Index> choices = domain.choices();
  std::optional<Index> best;
  double best_score = -1;
  domain.each_pairing([&](Index p, const LocationProblem::Pairing& pairing) {
    const double score = doubt(ascent.shares[p]) * problem.customers[pairing.customer].volume;
    if (choices[pairing.customer] == 1 || score <= best_score) return;
    best = p;
    best_score = score;
  });
  return best;
}

}  // namespace

Exploration explore(const Node& node, Relaxation& relaxation, double cutoff, const Deadline& deadline) {
  const LocationProblem& problem = relaxation.problem();
  const std::vector<double> start = node.multipliers ? *node.multipliers : relaxation.first_multipliers();
  Ascent ascent =
      ascend(relaxation, start, cutoff, node.at_length ? tuning::root_climb : tuning::node_climb, deadline);
  if (ascent.bound >= cutoff) return {.steps = relaxation.steps()};

  Domain domain = node.domain;
  relaxation.narrow(domain, ascent.multipliers, cutoff);
  Exploration found{suggestion_of(relaxation, ascent), {}, relaxation.steps()};
  if (!domain.propagate()) return found;

  const auto multipliers = std::make_shared<const std::vector<double>>(std::move(ascent.multipliers));
  const auto add_child = [&](auto divide) {
    Node child{std::max(node.bound, ascent.bound), domain, multipliers};
    divide(child.domain);
    if (child.domain.propagate()) found.children.push_back(std::move(child));
  };
  if (!node.multipliers) {
    found.children.push_back({ascent.bound, domain, multipliers, true});
  } else if (const std::optional<std::size_t> depot = depot_to_branch_on(domain, ascent)) {
    add_child([&](Domain& child) { child.settle(*depot, false); });
    add_child([&](Domain& child) { child.settle(*depot, true); });
  } else if (const std::optional<Index> pairing = pairing_to_branch_on(problem, domain, ascent)) {
    add_child([&](Domain& child) { child.forbid(*pairing); });
    add_child([&](Domain& child) { child.require(*pairing); });
  } else if (!relaxation.is_leaf()) {
    // The one plan that is left gets a node of its own, to be evaluated.
    add_child([](Domain&) {});
  }
  return found;
}

}  // namespace depotwise::location
