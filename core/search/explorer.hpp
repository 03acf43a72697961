// One task of a search: it appraises a plan and, if asked, improves it by flips and swaps.
//
// An explorer reads what earlier generations learnt and writes only to its own findings, so any number may
// run at once, and each one's result depends on its plan and its seed alone.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <vector>

#include "depotwise/core/search/archive.hpp"
#include "depotwise/core/search/incumbent.hpp"
#include "depotwise/core/search/plan_space.hpp"
#include "depotwise/core/search/race.hpp"
#include "depotwise/core/search/swaps.hpp"

namespace depotwise {

/// What a search and a proof work with.
struct Workspace {
  const PlanSpace& space;
  RecourseEngine& engine;
  RecourseSolver recourse;
  Incumbent& incumbent;
  Archive& archive;
  bool costly_separation = false;
};

/// What is known of a plan's objective.
struct Verdict {
  enum Kind { at_least, appraised, local_optimum };
  Kind kind;
  double objective;  ///< Infinite for a plan that is not feasible.
};
using Verdicts = std::map<Plan, Verdict>;

struct Findings {
  Plan plan;
  double objective = unlimited;
  std::optional<Appraisal> appraisal;  ///< Absent if the plan is not feasible, or was known already.
  Verdicts verdicts;
  Archive archive;
};

class Explorer {
 public:
  /// `archive_room` is the bytes of scenario costs that the findings may hold.
  Explorer(const Workspace& workspace, const Verdicts& known, std::uint64_t seed, std::size_t archive_room);

  /// Appraises the plan as it is.
  Findings appraise(const Plan& plan) &&;
  /// Repairs the plan first, and then, if asked, descends from it to a local optimum.
  /// If the plan was made from a local optimum, `parent`, the descent looks first where the two differ.
  Findings educate(Plan plan, bool descend, const Plan* parent = nullptr) &&;

 private:
  [[nodiscard]] const Verdict* verdict_on(const Plan& plan) const;
  [[nodiscard]] const Costs* archived(const Plan& plan) const;
  std::optional<Appraisal> separate(const Plan& plan, const Costs& costs, const Appraisal& from,
                                    double cutoff);
  bool make_feasible(Plan& plan);
  void stand_on(Appraisal appraisal);
  bool try_move(const Plan& plan, Effect& effect);
  bool step();
  bool try_flips();
  bool try_swaps();

  Findings conclude(const Plan& plan, Verdict::Kind kind);

  const Workspace& workspace_;
  const Verdicts& known_;
  Random random_;
  Recourse recourse_;
  Findings findings_;
  Appraiser appraiser_;
  std::optional<Race> race_;
  Attention attention_;
  std::vector<Plan> path_;
  std::vector<std::size_t> flip_order_;
  std::vector<Effect> effects_;  ///< By center.
};

}  // namespace depotwise
