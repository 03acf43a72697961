#include "depotwise/core/analysis/question.hpp"

#include <algorithm>
#include <cmath>

namespace depotwise {
namespace {

Objective without_ambiguity(const Objective& objective) {
  return {.ambiguity = {.type = AmbiguityType::nominal}, .risk = objective.risk};
}

}  // namespace

Objective risk_neutral(const Objective& objective) {
  return with_lambda(without_ambiguity(objective), 1);
}

std::vector<NamedModel> compared_models(const Objective& objective, const Comparison& comparison) {
  std::vector<NamedModel> models = {{"chosen", objective},
                                    {"nominal", without_ambiguity(objective)},
                                    {"risk_neutral", risk_neutral(objective)}};
  models.insert(models.end(), comparison.models.begin(), comparison.models.end());
  return models;
}

std::vector<Search> searches_of(const Question& question) {
  const Objective& objective = question.objective;
  std::vector<Search> searches;
  for (std::size_t n = 0; n < (question.plan ? 1 : question.seeds); ++n) {
    searches.push_back({Study::search, objective, {}, n});
  }
  if (!question.studies) return searches;

  const Studies& studies = *question.studies;
  const auto need = [&](Study study, const Objective& wanted, Sample sample = {}) {
    const bool planned = std::ranges::any_of(searches, [&](const Search& search) {
      const bool only_evaluates = question.plan && search.study == Study::search;
      return !only_evaluates && search.objective == wanted && search.sample == sample;
    });
    if (!planned) searches.push_back({study, wanted, sample});
  };
  // Each search starts from the plans before it, so a sweep walks outward from the question's own value.
  const auto outward = [](std::vector<double> values, double from) {
    std::ranges::stable_sort(values, {}, [from](double value) { return std::abs(value - from); });
    return values;
  };

  if (studies.lambda_sweep) {
    for (const double lambda : outward(studies.lambda_sweep->values, objective.risk.lambda)) {
      need(Study::lambda_sweep, with_lambda(objective, lambda));
    }
  }
  if (studies.ambiguity_sweep) {
    for (const double width : outward(studies.ambiguity_sweep->values, width_of(objective.ambiguity))) {
      need(Study::ambiguity_sweep, with_width(objective, width));
    }
  }
  if (studies.comparison) {
    for (const NamedModel& model : compared_models(objective, *studies.comparison)) {
      need(Study::comparison, model.objective);
    }
    need(Study::comparison, risk_neutral(objective), {Sample::Kind::mean});
  }
  if (studies.out_of_sample) {
    const bool holdout = studies.out_of_sample->source == TestSource::holdout;
    const Sample sample{holdout ? Sample::Kind::without_holdout : Sample::Kind::all};
    if (!question.plan) need(Study::out_of_sample, objective, sample);
    need(Study::out_of_sample, risk_neutral(objective), sample);
  }
  if (studies.cross_validation) {
    for (std::size_t fold = 0; fold < studies.cross_validation->folds; ++fold) {
      for (const double width : studies.cross_validation->values) {
        need(Study::cross_validation, with_width(objective, width), {Sample::Kind::without_fold, fold});
      }
    }
  }
  if (studies.reduction && !studies.reduction->replace_search) {
    need(Study::reduction, objective, {Sample::Kind::reduced});
  }
  return searches;
}

}  // namespace depotwise
