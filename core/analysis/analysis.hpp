// Answers a whole Question: the chosen plan, from one seed or several, and the studies around it.
//
// `answer` alone does everything, each search starting from the plans of those before it. To spread the work,
// call `run_search` anywhere for each of `searches_of(question)`, and hand the results to `answer`.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <stop_token>
#include <vector>

#include "depotwise/core/analysis/findings.hpp"
#include "depotwise/core/analysis/question.hpp"

namespace depotwise {

struct Step {
  Study study = Study::search;
  std::size_t done = 0;
  std::size_t total = 0;
};

struct AnalysisControl {
  std::stop_token stop;
  /// The plan, objective and bound are always those of the question's own objective; the counts cover all
  /// searches.
  std::function<void(const Progress&, const Step&)> on_progress;
};

/// The search gets the share of the time limit that `answer` would have assured it, so that all together keep
/// to the limit wherever they run.
Result run_search(const Network& network, const Scenarios& scenarios, const Question& question,
                  std::size_t search, const AnalysisControl& control = {});

/// `known` is empty, or has an entry for each search: its result, or nothing if it is still to be run.
Answer answer(const Network& network, const Scenarios& scenarios, const Question& question,
              const AnalysisControl& control = {}, std::vector<std::optional<Result>> known = {});

}  // namespace depotwise
