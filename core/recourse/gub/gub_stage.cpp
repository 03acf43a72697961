#include "depotwise/core/recourse/gub/gub_stage.hpp"

#include <algorithm>
#include <cmath>

#include "depotwise/core/recourse/gub/gub_simplex.hpp"
#include "depotwise/core/recourse/lagrangian_cut.hpp"
#include "depotwise/core/recourse/lp/lp_stage.hpp"

namespace depotwise {
namespace {

/// The inverse of this many rows takes 128 MB.
constexpr std::size_t most_side_rows = 4000;

struct SitePrices final : WarmStarts {
  explicit SitePrices(std::size_t count) : by_scenario(count) {}
  std::vector<Duals> by_scenario;
};

class GubSubproblem final : public Subproblem {
 public:
  GubSubproblem(const Deliveries& deliveries, const SecondStage& clp, std::span<const double> opening,
                SitePrices* starts, const Deadline& deadline)
      : deliveries_(deliveries),
        clp_stage_(clp),
        opening_(opening),
        starts_(starts),
        deadline_(deadline),
        simplex_(deliveries, opening, deadline) {}

  std::optional<double> solve(std::size_t scenario) override {
    run_simplex(scenario, Accuracy::exact);
    if (outcome_ == Outcome::unsure) return ask_clp();
    return outcome_ == Outcome::optimal ? std::optional(simplex_.cost()) : std::nullopt;
  }

  bool approach(std::size_t scenario) override {
    run_simplex(scenario, Accuracy::rough);
    return outcome_ == Outcome::unsure ? ask_clp().has_value() : outcome_ == Outcome::optimal;
  }

  Cut cut() override {
    if (outcome_ == Outcome::unsure) return clp_->cut();
    return outcome_ == Outcome::optimal ? optimality_cut(deliveries_, scenario_, simplex_.duals())
                                        : feasibility_cut(deliveries_, scenario_, simplex_.ray());
  }

  void keep() override {
    if (starts_ != nullptr && outcome_ == Outcome::optimal) starts_->by_scenario[scenario_] = last_;
  }

  [[nodiscard]] std::vector<ArcFlow> flows() const override {
    return outcome_ == Outcome::unsure ? clp_->flows() : simplex_.flows();
  }

  std::vector<double> capacity_values() override {
    if (outcome_ == Outcome::optimal) {
      if (std::optional<std::vector<double>> values = simplex_.capacity_values()) return std::move(*values);
      ask_clp();
    }
    return clp_->capacity_values();
  }

 private:
  using Outcome = GubSimplex::Outcome;

  void run_simplex(std::size_t scenario, Accuracy accuracy) {
    scenario_ = scenario;
    outcome_ = Outcome::unsure;
    if (simplex_.rows() <= most_side_rows) {
      const bool known = starts_ != nullptr && !starts_->by_scenario[scenario].nodes.empty();
      const Duals& start = known ? starts_->by_scenario[scenario] : last_;
      outcome_ = simplex_.solve(scenario, start, accuracy);
      // A warm start can keep a forbidding cost in its prices after the flow has left it.
      if (outcome_ == Outcome::unsure && !start.nodes.empty()) outcome_ = simplex_.solve(scenario, {});
    }
    if (outcome_ == Outcome::optimal) last_ = simplex_.site_duals();
  }

  std::optional<double> ask_clp() {
    if (!clp_) clp_ = clp_stage_.subproblem(opening_, Linking::strong, nullptr, deadline_);
    return clp_->solve(scenario_);
  }

  const Deliveries& deliveries_;
  const SecondStage& clp_stage_;
  std::span<const double> opening_;
  SitePrices* starts_;
  const Deadline& deadline_;
  GubSimplex simplex_;
  std::unique_ptr<Subproblem> clp_;
  Duals last_;
  std::size_t scenario_ = 0;
  Outcome outcome_ = Outcome::unsure;
};

class GubStage final : public SecondStage {
 public:
  explicit GubStage(const Program& program)
      : SecondStage(program), deliveries_(program), clp_(lp_stage(program)) {}

  [[nodiscard]] std::unique_ptr<WarmStarts> warm_starts() const override {
    return std::make_unique<SitePrices>(program().scenarios.size());
  }

  [[nodiscard]] std::unique_ptr<Subproblem> subproblem(std::span<const double> opening, Linking,
                                                       WarmStarts* starts,
                                                       const Deadline& deadline) const override {
    return std::make_unique<GubSubproblem>(deliveries_, *clp_, opening, static_cast<SitePrices*>(starts),
                                           deadline);
  }

  [[nodiscard]] std::vector<Cut> capacity_cuts(std::size_t scenario) const override {
    return volume_cuts(deliveries_, scenario);
  }

  /// A few passes over each demand's nearest lanes, and over the arcs between sites.
  [[nodiscard]] double effort() const override {
    return 5e-6 + 2e-7 * static_cast<double>(program().demands.size()) +
           1e-9 * static_cast<double>(program().arcs.size());
  }

  /// Each range sets up rows of its own, which costs a fraction of a solve. Small ranges share out evenly.
  [[nodiscard]] std::size_t grain(Linking) const override {
    return static_cast<std::size_t>(std::clamp(5e-4 / effort(), 1.0, 16.0));
  }

 private:
  Deliveries deliveries_;
  std::unique_ptr<SecondStage> clp_;
};

}  // namespace

bool fits_gub_simplex(const Program& program) {
  return program.bundles.size() - program.sites.size() <= most_side_rows;
}

std::unique_ptr<SecondStage> gub_stage(const Program& program) {
  return std::make_unique<GubStage>(program);
}

}  // namespace depotwise
