// The scenarios and their reference distribution q. Only quantities that differ between scenarios are stored
// for each one. A Scenarios object never changes, so threads may share it.
#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include "depotwise/core/model/supply_chain.hpp"
#include "depotwise/core/scenarios/quantities.hpp"

namespace depotwise {

/// A scenario as it is given: the ways in which it differs from the network.
struct Scenario {
  struct Change {
    std::size_t quantity = 0;  ///< From Quantities::index.
    double value = 0;
  };
  std::vector<Change> changes;
  double weight = 1;  ///< Weights are scaled to sum to 1; a scenario of weight 0 is dropped.
  std::string id;
};

class Scenarios {
 public:
  /// One scenario: the network itself.
  explicit Scenarios(const SupplyChain& chain);

  /// Throws InputError for a value out of range, or if no scenario has weight.
  Scenarios(const SupplyChain& chain, std::span<const Scenario> given);

  /// From a table with a row for each weight and a column for each of `quantities`, which must ascend.
  /// `ids` is empty or has one for each row.
  Scenarios(const SupplyChain& chain, std::vector<std::size_t> quantities, std::vector<double> table,
            std::span<const double> weights, std::vector<std::string> ids = {});

  /// The same three for a three-tier network.
  explicit Scenarios(const Network& network);
  Scenarios(const Network& network, std::span<const Scenario> given);
  Scenarios(const Network& network, std::vector<std::size_t> quantities, std::vector<double> table,
            std::span<const double> weights, std::vector<std::string> ids = {});

  /// S: the number of scenarios that were kept. Every `s` below counts these.
  [[nodiscard]] std::size_t size() const { return probabilities_.size(); }
  [[nodiscard]] std::span<const double> probabilities() const { return probabilities_; }

  /// The number given, dropped ones included, and a kept scenario's position among them.
  [[nodiscard]] std::size_t given_count() const { return given_count_; }
  [[nodiscard]] std::size_t position(std::size_t s) const { return positions_[s]; }
  /// Empty if the scenario was given none.
  [[nodiscard]] const std::string& id(std::size_t s) const { return ids_[s]; }

  [[nodiscard]] const Quantities& quantities() const { return quantities_; }
  /// The quantities that differ between scenarios, ascending.
  [[nodiscard]] std::span<const std::size_t> varying() const { return varying_; }
  /// ξ_s: the scenario's value of each varying quantity.
  [[nodiscard]] std::span<const double> row(std::size_t s) const {
    return {table_.data() + s * varying_.size(), varying_.size()};
  }
  /// The mean under q of every quantity. One that does not vary has this value in every scenario, which need
  /// not be the network's.
  [[nodiscard]] std::span<const double> means() const { return means_; }
  /// Every quantity's value in one scenario.
  [[nodiscard]] std::vector<double> values(std::size_t s) const;

  /// The mean scenario alone.
  [[nodiscard]] Scenarios mean_scenario() const;
  /// The chosen scenarios with new weights, or with their own, rescaled, if `weights` is empty.
  [[nodiscard]] Scenarios subset(std::span<const std::size_t> chosen,
                                 std::span<const double> weights = {}) const;
  /// z: the table of rows with each column standardised by its mean and standard deviation under q.
  [[nodiscard]] std::vector<double> standardised() const;

 private:
  friend struct ScenarioShare;

  Scenarios() = default;
  void cap(const SupplyChain& chain, std::span<const std::size_t> columns, std::span<double> table) const;
  void adopt(std::vector<std::size_t> columns, std::vector<double> table, std::span<const double> weights,
             std::vector<std::string> ids);
  void drop_constant_columns();

  Quantities quantities_;
  std::vector<double> means_;
  std::vector<std::size_t> varying_;
  std::vector<double> table_;
  std::vector<double> probabilities_;
  std::vector<std::size_t> positions_;
  std::vector<std::string> ids_;
  std::size_t given_count_ = 0;
};

}  // namespace depotwise
