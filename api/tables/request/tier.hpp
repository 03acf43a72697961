// The nodes of one tier, for the tables that refer to them by id.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "depotwise/api/tables/request/table.hpp"

namespace depotwise::api::tables {

class Tier {
 public:
  struct Node {
    std::string_view id;
    Spot spot;
    std::optional<double> demand;
  };

  explicit Tier(std::string_view noun) : noun_(noun) {}

  /// No node may have its id yet.
  void add(const Node& node);
  [[nodiscard]] const Node* with_id(std::string_view id) const;

  /// Such as "center".
  [[nodiscard]] std::string_view noun() const { return noun_; }
  [[nodiscard]] std::size_t size() const { return nodes_.size(); }
  [[nodiscard]] const Node& operator[](std::size_t position) const { return nodes_[position]; }

  /// In any case, unless case is all that tells two ids apart.
  [[nodiscard]] std::optional<std::size_t> find(std::string_view id) const;

  /// Says that there is no such node, and which may be meant.
  [[nodiscard]] std::string unknown(std::string_view id) const;

  /// The first of the sheet's top rows that is mostly ids of this tier, if there is one.
  [[nodiscard]] const Row* row_of_ids(const Sheet& sheet) const;
  [[nodiscard]] std::size_t count_in_row(const Row& row) const;
  [[nodiscard]] std::size_t count_in_column(const Sheet& sheet, const Row& header,
                                            std::uint32_t column) const;

 private:
  std::string_view noun_;
  std::vector<Node> nodes_;
  std::unordered_map<std::string_view, std::size_t> by_id_;
  std::unordered_map<std::string, std::optional<std::size_t>> by_lower_case_;
};

struct Tiers {
  Tier suppliers{"supplier"};
  Tier centers{"center"};
  Tier customers{"customer"};
};

}  // namespace depotwise::api::tables
