// Paragraphs, tables and numbers for the summary. All text passes through `printable` here.
#pragma once

#include <nlohmann/json_fwd.hpp>
#include <string>
#include <string_view>
#include <vector>

namespace depotwise::server::summary {

using Json = nlohmann::ordered_json;
using Row = std::vector<std::string>;

/// Each gives "-" for null.
std::string amount(const Json& number);
std::string percent(const Json& share);
/// The first few of a list of ids, or "none".
std::string id_list(const Json& ids, std::size_t most = 40);

class Page {
 public:
  /// Each block is set off by a blank line.
  void paragraph(std::string_view text, std::string_view indent = "");
  /// `alignment` has an "l" or an "r" for each column.
  void table(std::string_view title, std::string_view alignment, const std::vector<Row>& rows);

  [[nodiscard]] const std::string& text() const { return text_; }

 private:
  void begin_block();

  std::string text_;
};

/// Adds a block for each study of a result's `analysis`.
void add_studies(Page& page, const Json& analysis);

}  // namespace depotwise::server::summary
