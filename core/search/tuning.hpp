// Every number that tunes the search and the proofs, with its reason. None of them can make a reported figure
// or a bound wrong: they trade time against the chance of missing the best plan.
//
// An *effort* is roughly the seconds that one core needs, estimated from counts and never from the clock, so
// that one seed gives one result. *Bits* are the base-2 logarithm of the number of plans: for the paper's
// network, its free centers.
#pragma once

#include <array>
#include <cstddef>

namespace depotwise::tuning {

// The genetic algorithm.

/// Without local search, the settings are the paper's.
inline constexpr std::size_t paper_population = 500;
inline constexpr std::size_t paper_generations = 1000;
inline constexpr double paper_mutation_rate = 0.05;
inline constexpr std::size_t paper_stall_generations = 30;

/// Up to this many free sites, a change anywhere can matter everywhere. Above it, a descent looks again only
/// near a change, and smaller mutations keep those descents short.
inline constexpr std::size_t sites_all_near = 40;
inline constexpr double mutations_when_all_near = 3;
inline constexpr double mutations_otherwise = 1.5;
/// A higher rate would make a child of a tiny network a random plan.
inline constexpr double highest_mutation_rate = 0.25;

/// A descent evaluates about this many plans for each move that a plan has.
inline constexpr double plans_for_each_move = 10;

/// The dearer a descent, the fewer of them. The first row whose effort a descent stays within applies.
struct Breeding {
  double descent_effort;
  std::size_t population;
  std::size_t stall_generations;
};
inline constexpr std::array<Breeding, 3> breeding = {{{2, 8, 3}, {30, 6, 2}, {1e300, 4, 1}}};
inline constexpr std::size_t most_generations = 100;

/// Where a proof will finish, or separation is so dear that little else matters, the search only finds a
/// start.
inline constexpr Breeding brief_breeding = {0, 2, 1};
inline constexpr std::size_t brief_generations = 2;

/// An objective that is not convex has many local optima, and above this many bits no proof to mend a miss.
/// So its search goes on for longer where that is cheap, and is cut short where it could gain a little for
/// hours.
inline constexpr double rugged_bits = 16;
inline constexpr double rugged_stall_effort = 3;
inline constexpr double rugged_least_stall_generations = 3;
inline constexpr double rugged_most_stall_generations = 12;
inline constexpr double rugged_search_effort = 110;
inline constexpr double rugged_small_population_effort = 10;

/// Children are explored in batches, which bound memory and let later ones learn from earlier ones.
inline constexpr std::size_t batch_size = 64;
/// About 50 MB of what is known of plans met, for a hundred centers.
inline constexpr std::size_t most_verdicts = 400'000;
/// A child that has been met before would only retrace a descent, so it is changed again, this often at most.
inline constexpr int tries_for_a_new_child = 4;

/// A study's search refines the last few plans, which are already good for a nearby question.
inline constexpr std::size_t follow_up_starts = 3;
inline constexpr std::size_t follow_up_population = 4;
inline constexpr std::size_t follow_up_stall = 1;

// The screens of a descent.

/// The heats of a race double from a few scenarios up to this share of them all; beyond it, a full evaluation
/// costs little more. Each has its own arithmetic on all scenarios, so there are only a few.
inline constexpr double raced_share = 0.4;
inline constexpr std::size_t least_heat = 4;
inline constexpr std::size_t most_heats = 5;
/// A move that changes no scenario's flows is dropped only after this many.
inline constexpr std::size_t least_silent_heat = 16;

/// A move is dropped once it trails by this many standard errors. Those of the least heat rest on four
/// numbers, and so need a wider margin.
struct Margins {
  double forecast;
  double least_heat;
  double heat;
  double last_heat;
};
inline constexpr Margins careful = {2, 3, 2, 1.5};
/// Among many local optima, more descents find more than better ones do. Only the best plan gets the care.
inline constexpr Margins hasty = {0.5, 2.5, 1, 0.3};

/// Kriging learns from this many changes, and as many scenarios then tell all that those can.
inline constexpr std::size_t most_patterns = 32;
/// However alike the changes were, this share of the next is taken to be noise. The factor then stays sound.
inline constexpr double least_noise = 0.005;
/// A scenario that does not count in the objective is raced as if it counted this share of the average.
inline constexpr double least_importance = 0.5;
/// Enough observations to reach back some generations, and few enough to scan at every step.
inline constexpr std::size_t most_observations = 8192;
inline constexpr std::size_t observation_bytes = 16U << 20U;

/// Trying all of these on estimated costs takes about as long as one forecast.
inline constexpr std::size_t distributions_remembered = 16;
/// What a separation adds varies by about a third from one move to the next, and drifts along a descent. So
/// only the latest rates count, and one a little below their median, which errs toward trying a move.
inline constexpr std::size_t least_rates = 3;
inline constexpr std::size_t most_rates = 12;
inline constexpr double rate_quantile = 0.4;
/// Separating estimated costs only sometimes saves a full evaluation, so it must cost well less than one.
inline constexpr double cheap_separation_share = 1.0 / 3;

/// A repair tries a cut for each site and this many more, as a cut that is met seldom fails again.
inline constexpr std::size_t spare_repair_cuts = 20;

/// Swaps that are tried because their two halves look good together. Later ones in that order seldom pay.
inline constexpr std::size_t predicted_swaps = 20;
/// A change wakes a site's rivals up to this many open ones: about those that share a border with it.
inline constexpr std::size_t open_rivals_woken = 3;
/// Enough rivals to reach those open ones where one site in sixteen is open, judged by lanes to enough
/// customers to tell neighbours from strangers.
inline constexpr std::size_t most_rivals = 48;
inline constexpr std::size_t customers_for_likeness = 256;

/// Where capacities vary, no one scenario is the tightest, so this many give capacity cuts.
inline constexpr std::size_t tightest_scenarios = 16;
/// Packing rules come for every site, so they are made for fewer.
inline constexpr std::size_t packing_scenarios = 3;

// Descents that follow forecasts.

/// Below this effort for a plan, forecasting its neighbours costs more than evaluating them.
inline constexpr double forecast_above_effort = 2e-4;
/// These descents go ahead of the first generation, so that the others start with something to go by.
inline constexpr std::size_t scouts = 2;

/// Between two plans' costs. The part of the sites halves over `steps`, and is so nearly additive. That of
/// the total capacity fades over a few times `centers`. The weights are beside 1 for the sites: that of a
/// `level` that all plans share, of the `capacity`, and of `both`, as a site does most where capacity is
/// short. They suit both networks in which demand goes unmet and those in which only costs vary.
struct Covariance {
  double steps;
  double centers;
  double level;
  double capacity;
  double both;
};
inline constexpr Covariance covariance = {60, 1.15, 10, 1, 0.1};
/// An exact observation has this much doubt, which keeps the factor sound.
inline constexpr double least_doubt = 1e-6;
/// The model is fitted to the nearest observations: enough to meet each site twice, but a forecast's cost
/// grows with their square.
inline constexpr std::size_t least_fitted = 64;
inline constexpr std::size_t fitted_for_each_site = 2;
inline constexpr std::size_t most_fitted = 256;
/// With fewer, nothing is known of the forecasts' errors.
inline constexpr std::size_t least_observations = 8;
/// A race's estimate counts as an observation if it leaves at most this share of the forecast's error.
inline constexpr double most_unexplained = 0.25;

/// All the swaps of a hundred sites. A task of the second number takes about half a millisecond.
inline constexpr std::size_t most_forecast_moves = 2000;
inline constexpr std::size_t forecasts_in_a_task = 32;
/// Nine in ten moves that pay are among the first eight by forecast, and fewer where there are many sites.
inline constexpr std::size_t least_shortlist = 8;
inline constexpr std::size_t sites_for_each_shortlisted = 3;
inline constexpr std::size_t scrutiny_factor = 3;
/// The first few are raced whatever their forecasts, which would otherwise never learn that they are too
/// dark.
inline constexpr std::size_t always_raced = 3;

// Single sourcing.

/// A customer is tried only at its few cheapest sources, which keeps a pass linear in the customers of a
/// site.
inline constexpr std::size_t nearest_sources = 6;
/// Overloads start cheap, so that customers can pass through a full site, and grow this much dearer each
/// round.
inline constexpr double overload_growth = 6;
inline constexpr int overload_rounds = 10;
/// At a local optimum, sources are shaken and settled this often, which takes about as long as the moves
/// below.
inline constexpr std::size_t sourcing_kicks = 40;
/// A shake pushes up to this many customers along. One alone mostly falls straight back.
inline constexpr std::size_t longest_kick = 4;
/// Sources are chosen on an estimate, so the changes that it rates best are also evaluated in full.
inline constexpr std::size_t closest_calls = 24;
/// A repair grows or moves a site this often at most when the customers do not pack.
inline constexpr int packing_attempts = 8;
/// Its random changes may undo each other, so it gives up after a few for each site, and then for each
/// source.
inline constexpr std::size_t least_repair_steps = 100;
inline constexpr std::size_t repair_steps_for_each_site = 4;
inline constexpr std::size_t repair_steps_for_each_source = 2;

// The Lagrangian proof of single sourcing.

/// What `auto` spends on it. It stands in for the search too, and so gets more than other proofs.
inline constexpr double lagrangian_effort = 40;
/// The effort of a step, such as comparing two packings of a knapsack.
inline constexpr double step_effort = 1.5e-8;
/// The tree starts again under a new best plan's worst case this often at most. It seldom changes twice.
inline constexpr int most_weightings = 4;
/// Enough nodes to keep a few threads busy. More would be explored before better plans could prune them.
inline constexpr std::size_t nodes_at_once = 8;
inline constexpr std::size_t most_tree_bytes = 200U << 20U;
/// A knapsack settles for its linear bound beyond this many packings, which whole weights seldom reach.
inline constexpr std::size_t most_packings = 4000;

/// An ascent looks every `patience` steps at what it has gained, and ends if that is less than `least_gain`
/// of the way that is left. It shortens its stride after so many `misses`. A node starts from its parent's
/// multipliers, and branching gains more there than a long ascent.
struct Climb {
  int most_steps;
  int patience;
  double least_gain;
  int misses;
};
inline constexpr Climb root_climb = {3000, 100, 0.002, 20};
inline constexpr Climb node_climb = {300, 20, 0.08, 5};
/// A step aims to gain its stride times the way to the cutoff, but the way counts as at most this share of
/// what the customers pay: a poor plan must not make the steps wild.
inline constexpr double ascent_reach = 0.02;
/// The volume algorithm's usual numbers: the stride, and the share of a new subgradient in the direction.
inline constexpr double first_stride = 0.1;
inline constexpr double stride_growth = 1.1;
inline constexpr double stride_decay = 0.66;
inline constexpr double least_blend = 0.01;
inline constexpr double most_blend = 0.1;
/// A site that opens changes a subgradient by about this length, so a rule on sites is scaled to match.
inline constexpr double rule_scale = 4;
/// A supplier's price moves whole centers at once, and so takes steps this much shorter than a center's.
inline constexpr double supplier_price_unit = 4;

/// Long searches for plans get about this much work for each unit that the tree gets, a few at a time.
inline constexpr double finder_share = 0.5;
inline constexpr std::size_t searches_at_once = 2;
/// A tabu search tries the pairings that the ascent took this often, and this many at most from one site to
/// another, as a turn takes their cube.
inline constexpr double least_kernel_share = 0.002;
inline constexpr std::size_t kernel_width = 6;
/// Several searches from different nodes find more than one long one.
inline constexpr int tabu_turns = 3000;
inline constexpr std::size_t most_tabu_steps = 20'000'000;
/// A customer that has moved stays for a few turns. Longer freezes most of a small kernel.
inline constexpr int least_tenure = 2;
inline constexpr std::size_t tenure_spread = 5;
/// Each turn a site's penalty grows if it is overloaded, decays if none is, and otherwise drifts down, so
/// that the search keeps crossing the border of the plans that fit.
inline constexpr double penalty_growth = 1.05;
inline constexpr double penalty_decay = 0.9;
inline constexpr double penalty_drift = 0.999;

// Descents on a sample of the scenarios.

/// With few customers one scenario differs too much from the next to speak for it.
inline constexpr std::size_t customers_for_a_sample = 40;
/// A sample saves time only if it is this small a part of the scenarios.
inline constexpr std::size_t scenarios_for_each_sampled = 8;
inline constexpr std::size_t sample_size = 4;
/// The first descent offers its plan to the real problem after this many plans, and whenever its work has
/// doubled.
inline constexpr std::size_t first_offer = 32;
/// Each end of a descent that is offered holds a copy of the ambiguity set.
inline constexpr std::size_t most_offers = 8;
/// A separation that takes this much longer than the second stage is costly, and first descents then use
/// total variation of about the usual radius in its place.
inline constexpr double costly_separation_effort = 0.04;
inline constexpr double stand_in_radius = 0.1;

// The sketch: a first plan from a sample of the customers.

/// With a descent dearer than this, or than half of the time limit, the first good plan would come too late.
inline constexpr double sketch_above_effort = 60;
/// About twenty customers for each open site. Clp is slower, and gets fewer.
inline constexpr std::size_t sketch_customers = 300;
inline constexpr std::size_t sketch_customers_for_clp = 80;
/// A closer or longer proof would only fit the sample's noise.
inline constexpr double sketch_gap = 2e-3;
inline constexpr double sketch_rounds = 150;
inline constexpr double sketch_share_of_limit = 0.4;

// Time limits, in seconds.

/// A report may run past the limit by this much. Two runs and their reading must fit in the two seconds
/// promised.
inline constexpr double report_grace = 0.4;
/// Or by this much more, if it would otherwise have no scenario at all.
inline constexpr double report_overtime = 0.7;
/// And a separation on the scenarios that it covered, by this much more.
inline constexpr double separation_grace = 0.15;
/// The time that a stop leaves to separate a plan that was about to become the best.
inline constexpr double settling_seconds = 0.3;
/// After a cancel, Clp checks scenarios for this long.
inline constexpr double checks_after_cancel = 0.5;
/// The report takes about this many first evaluations without Clp's check, and the next many warm ones with
/// it.
inline constexpr double report_evaluations = 1.5;
inline constexpr double checked_report_evaluations = 50;

// Proofs.

/// Up to this many bits, or this effort, visiting every plan costs about as little as the search.
inline constexpr double bits_always_enumerated = 6;
inline constexpr double negligible_effort = 0.1;
/// Sixteen million plans take minutes even when cuts rule nearly all of them out.
inline constexpr double most_enumerated_bits = 24;

/// What `auto` spends on a proof after a search: about as long as a user waits without wondering.
inline constexpr double automatic_effort = 15;
/// A proof that takes the search's place gets its time too, and on a large network enough rounds for the
/// root, a dive and a few neighbourhoods.
inline constexpr double leading_effort = 60;
inline constexpr double least_leading_rounds = 500;
/// What `exact` spends on a bound when no proof can end and no time limit says how long to try.
inline constexpr double hopeless_effort = 60;
/// Fewer rounds of cuts give no useful bound. A round costs about as much as this many warm evaluations.
inline constexpr double rounds_for_a_bound = 12;
inline constexpr double evaluations_in_a_round = 15;

/// CBC starts afresh at every round, so it is the master only of small networks, and only while it gains.
inline constexpr double most_cbc_bits = 16;
inline constexpr std::size_t most_cbc_rounds = 12;
/// Clp evaluates each of its plans from cold, so that must take no more effort than this.
inline constexpr double most_cbc_round_effort = 1;
inline constexpr std::size_t most_cbc_nodes = 2000;

/// CBC gets the whole extensive form of a network with sources up to this many arcs times scenarios; beyond
/// it the root alone takes minutes. `auto` stops sooner, and a node costs about this much effort for each of
/// them.
inline constexpr double most_extensive_arcs = 400'000;
inline constexpr double most_automatic_extensive_arcs = 20'000;
inline constexpr double node_effort_for_each_arc = 4e-6;

/// A Benders probe goes this share of the way from the best point seen to the master's optimum. Short steps
/// are steadier, and their scenarios solve more quickly from the last.
inline constexpr double first_step = 0.25;
inline constexpr double shortest_step = 0.1;
inline constexpr double longest_step = 0.5;
inline constexpr double step_growth = 1.3;
inline constexpr double step_decay = 0.6;
/// Cutting at a node goes on while its own gap is more than `slack` times its distance from being pruned. The
/// root's cuts serve every node, so it is solved far more closely.
struct Cutting {
  int most_rounds;
  double slack;
};
inline constexpr Cutting root_cutting = {2000, 0.05};
inline constexpr Cutting node_cutting = {30, 1.2};
inline constexpr Cutting dive_cutting = {6, 0.3};
/// It also ends once this many rounds have left more than this share of that gap.
inline constexpr int tailing_rounds = 25;
inline constexpr double tailing_share = 0.9;
/// Old cuts are recombined while that gains more than `slack` times the node's gap. This runs on one thread,
/// so only the last probes take part, and they hold 16 MB at most.
inline constexpr Cutting recombining = {8, 0.04};
inline constexpr std::size_t probes_recombined = 80;
inline constexpr std::size_t slopes_recombined = 2'000'000;
/// A site that is open by less only slows the scenarios down.
inline constexpr double sliver = 5e-3;

/// From this gap on, a good plan is soon good enough.
inline constexpr double loose_gap = 2e-3;
/// Scenarios are merged into fewer groups where the gap has room for a larger error. The first row applies
/// whose gap is not above the request's. Merging pays if there are several scenarios for each group, and a
/// probe takes far longer than the master.
struct Merging {
  double gap;
  std::size_t groups;
};
inline constexpr std::array<Merging, 3> merging = {{{loose_gap, 4}, {2e-4, 8}, {0, 12}}};
inline constexpr std::size_t least_groups_for_a_close_gap = 8;
inline constexpr std::size_t scenarios_for_each_group = 3;
inline constexpr double least_effort_to_merge = 1e-3;
/// New groups lose the warm starts and the old cuts, so the error must have grown by this factor.
inline constexpr double error_growth_to_regroup = 1.5;

/// While the error stays within this share of the gap, only plans are solved in all scenarios.
inline constexpr double error_share_of_gap = 0.4;

/// A child's rise is partly that of its new cuts, so a short branch must not be credited with it all.
inline constexpr double least_branch_distance = 0.2;
/// With this many centers for each supplier that may close, the suppliers are branched on first.
inline constexpr std::size_t centers_for_suppliers_first = 4;

/// A plan that is only a little better still brings the end of the proof nearer, so heuristics use this share
/// of the gap.
inline constexpr double heuristic_gap_share = 0.1;
/// Each step of a dive opens this share of the undecided sites, so its length grows with their logarithm.
inline constexpr double dive_share = 0.15;
/// A neighbourhood gets this many probes, or this share of all so far. Many small ones find more than a few
/// large ones.
inline constexpr double least_neighbourhood_probes = 50;
inline constexpr double neighbourhood_share = 0.01;
/// The sites that it frees: about as many as those probes can settle.
inline constexpr double first_freed_sites = 16;
inline constexpr double least_freed_sites = 4;
inline constexpr double most_freed_sites = 60;
inline constexpr double freed_growth = 1.15;
/// An open site is sometimes freed even if the relaxation agrees, to make way for one that it would open.
inline constexpr double least_weight_of_an_open_site = 0.05;
/// A descent gives a kind of move up after this many failures. Moves with higher bounds seldom pay.
inline constexpr std::size_t descent_failures = 30;
/// A tree with fewer nodes waiting finds its plans itself. Until it is large, it is likely to end soon, and
/// heuristics wait longer.
inline constexpr double small_tree = 12;
inline constexpr double large_tree = 30;
/// A tree that has shrunk to this share of its largest size is ending. It needs no heuristics, and may spend
/// more than its budget, as a proof is worth the wait.
inline constexpr double ending_share = 0.85;
inline constexpr double overtime_for_an_ending_tree = 3;
/// After a heuristic, the tree solves this many times its second stages. Each failure in a row adds to the
/// wait. Under a loose gap a good plan is soon good enough, and the bound needs the time.
inline constexpr double patience = 0.35;
inline constexpr double patience_for_each_failure = 0.5;
inline constexpr double patience_for_a_loose_gap = 4;
/// With more sites than the first number, a tree is less likely to end and a failure says less, so both waits
/// shrink in proportion, up to the second.
inline constexpr double sites_for_patience = 50;
inline constexpr double many_sites = 150;

/// Beyond this many flags most are sources, whose rows are sparse, and the master is left to Clp.
inline constexpr std::size_t most_dense_master_flags = 2000;
/// The master loads the deepest few violated cuts at a time, and unloads those that have been slack for a few
/// solves once there are enough to pay for the change. It forgets a cut unused for long, which keeps scans
/// quick.
inline constexpr std::size_t cuts_loaded_at_once = 12;
inline constexpr std::size_t idle_solves = 6;
inline constexpr std::size_t idle_cuts_worth_removing = 8;
inline constexpr std::size_t solves_before_forgetting = 1000;

/// Looking for any feasible plan ends after this many nodes of CBC, a few seconds, and leaves the rest to the
/// search.
inline constexpr std::size_t most_cover_nodes = 200'000;

}  // namespace depotwise::tuning
