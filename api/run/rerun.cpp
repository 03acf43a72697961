#include <nlohmann/json.hpp>

#include "depotwise/api/json/document.hpp"
#include "depotwise/api/meter.hpp"
#include "depotwise/api/run.hpp"
#include "depotwise/api/run/carry_over.hpp"
#include "depotwise/api/run/patch.hpp"

namespace depotwise::api {
namespace {

using Tree = nlohmann::json;

/// Checks the text, and returns what its tree will take: a list has room for twice its values and is copied
/// as it grows, and strings and containers are on the heap.
std::size_t bytes_of_tree(std::string_view text, const Limits& limits) {
  const Refund refund;
  const Document document(text, limits);
  std::size_t bytes = 0;
  for (std::size_t index = 0; index < document.after(0); ++index) {
    const Document::Node& node = document[index];
    bytes += 3 * sizeof(Tree) + (node.kind >= Document::Kind::string ? 64 : 0) +
             (node.kind == Document::Kind::string ? node.size : 0);
  }
  return bytes;
}

Tree checked_tree(std::string_view text, const Limits& limits, std::size_t copies) {
  charge(copies * bytes_of_tree(text, limits) + 2 * text.size());
  return Tree::parse(to_utf8(text));
}

}  // namespace

std::string rerun_request(std::string_view request, std::string_view patch, PatchFormat format,
                          std::string_view result, const Limits& limits, const JobLabels& labels) {
  const Refund refund;
  Tree tree = checked_tree(request, limits, 1);
  if (tree.is_object()) {
    tree.erase("labels");
    if (!labels.empty()) tree["labels"] = labels;
  }
  const DemandEdits edits(tree);
  if (patch.find_first_not_of(" \t\r\n") != std::string_view::npos) {
    const Tree changes = checked_tree(patch, limits, 2);
    const bool listed =
        format == PatchFormat::json_patch || (format == PatchFormat::detect && changes.is_array());
    tree = listed ? with_json_patch(std::move(tree), changes, limits)
                  : with_merge_patch(std::move(tree), changes);
  }
  edits.note_in(tree);
  charge(tree_bytes_per_byte * result.size());
  if (!result.empty()) start_from_result(tree, Tree::parse(result), limits);
  return tree.dump();
}

}  // namespace depotwise::api
