#include "depotwise/api/run/patch.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "depotwise/api/json/document.hpp"
#include "depotwise/api/meter.hpp"
#include "depotwise/api/run/editable_tree.hpp"
#include "depotwise/core/model/diagnostics.hpp"

namespace depotwise::api {
namespace {

using Tree = nlohmann::json;

constexpr std::size_t most_operations = 10'000;

struct Extent {
  std::size_t bytes = 0;  ///< Roughly, as text.
  std::size_t depth = 0;
};

Extent extent_of(const Tree& tree) {
  Extent extent{tree.is_string() ? tree.get_ref<const std::string&>().size() + 2 : 2};
  if (!tree.is_structured()) return extent;
  for (auto item = tree.begin(); item != tree.end(); ++item) {
    const Extent inner = extent_of(*item);
    extent.bytes += inner.bytes + (tree.is_object() ? item.key().size() : 0);
    extent.depth = std::max(extent.depth, inner.depth);
  }
  ++extent.depth;
  return extent;
}

const Tree& operand(const Tree& operation, const char* name) {
  const auto found = operation.find(name);
  if (found == operation.end()) throw EditError(fmt::format("it has no {}", in_quotes(name)));
  return *found;
}

const std::string& text_operand(const Tree& operation, const char* name) {
  const Tree& text = operand(operation, name);
  if (!text.is_string()) throw EditError(fmt::format("its {} is not text", in_quotes(name)));
  return text.get_ref<const std::string&>();
}

class Patcher {
 public:
  Patcher(Tree tree, const Limits& limits)
      : nesting_(limits.nesting),
        spare_bytes_(2 * extent_of(tree).bytes + 1'000'000),
        tree_(std::move(tree)) {}

  void apply(const Tree& operation) {
    const std::string& op = text_operand(operation, "op");
    const std::string& path = text_operand(operation, "path");
    if (op == "test") {
      if (tree_.at(path) != operand(operation, "value"))
        throw EditError(fmt::format("the test of {} fails", in_quotes(path)));
    } else if (op == "remove") {
      tree_.remove(path);
    } else if (op == "add") {
      tree_.add(path, copy_for(path, operand(operation, "value")));
    } else if (op == "replace") {
      tree_.replace(path, copy_for(path, operand(operation, "value")));
    } else if (op == "copy" || op == "move") {
      carry(text_operand(operation, "from"), path, op == "move");
    } else {
      throw EditError(fmt::format("there is no operation {}", in_quotes(op)));
    }
  }

  Tree finish() && { return std::move(tree_).finish(); }

 private:
  [[nodiscard]] Tree copy_for(const std::string& path, const Tree& value) const {
    const Extent extent = extent_of(value);
    if (extent.depth + std::ranges::count(path, '/') > nesting_)
      throw EditError("it would nest the request too deeply");
    charge(tree_bytes_per_byte * extent.bytes);
    return value;
  }

  void carry(const std::string& from, const std::string& path, bool moves) {
    const Tree& source = tree_.at(from);
    const std::size_t bytes = extent_of(source).bytes;
    if (bytes > spare_bytes_) throw EditError("the patch copies or moves more than twice the request");
    spare_bytes_ -= bytes;
    Tree value = copy_for(path, source);
    if (moves) {
      if (tree_.encloses(from, path)) throw EditError("a value cannot move into itself");
      tree_.remove(from);
    }
    tree_.add(path, std::move(value));
  }

  std::size_t nesting_;
  std::size_t spare_bytes_;
  EditableTree tree_;
};

void merge_into(Tree& target, const Tree& changes, const std::string& pointer);

void merge_by_id(Tree::array_t& entries, const Tree& changes, const std::string& pointer) {
  std::set<std::string> found;
  Tree::array_t kept;
  for (Tree& entry : entries) {
    const std::optional<std::string> id = id_of_entry(entry);
    if (const auto change = id ? changes.find(*id) : changes.end(); change != changes.end()) {
      if (found.insert(*id).second) merge_into(entry, *change, pointer + pointer_step(*id));
      if (change->is_null()) continue;
    }
    kept.push_back(std::move(entry));
  }
  entries = std::move(kept);
  for (const auto& change : changes.items()) {
    if (found.contains(change.key())) continue;
    throw InputError(pointer + pointer_step(change.key()), "invalid_patch",
                     fmt::format("The list has no entry with the id {}.", in_quotes(change.key())));
  }
}

void merge_into(Tree& target, const Tree& changes, const std::string& pointer) {
  if (!changes.is_object()) {
    target = changes;
  } else if (target.is_array() && !target.empty() && id_of_entry(target.front())) {
    merge_by_id(target.get_ref<Tree::array_t&>(), changes, pointer);
  } else {
    if (!target.is_object()) target = Tree::object();
    for (const auto& change : changes.items()) {
      if (change.value().is_null()) {
        target.erase(change.key());
      } else {
        merge_into(target[change.key()], change.value(), pointer + pointer_step(change.key()));
      }
    }
  }
}

}  // namespace

Tree with_json_patch(Tree tree, const Tree& operations, const Limits& limits) {
  if (!operations.is_array())
    throw InputError("", "invalid_patch", "A JSON Patch is an array of operations.");
  if (operations.size() > most_operations) {
    throw InputError("", "limit_exceeded",
                     fmt::format("A JSON Patch may have {} operations.", most_operations));
  }
  Patcher patcher(std::move(tree), limits);
  for (std::size_t n = 0; n < operations.size(); ++n) {
    try {
      patcher.apply(operations[n]);
    } catch (const EditError& error) {
      throw InputError(fmt::format("/{}", n), "invalid_patch",
                       fmt::format("Operation {} of the patch does not apply: {}.", n, error.what()));
    }
  }
  return std::move(patcher).finish();
}

Tree with_merge_patch(Tree tree, const Tree& changes) {
  if (!changes.is_object()) throw InputError("", "invalid_patch", "A Merge Patch of a request is an object.");
  merge_into(tree, changes, "");
  return tree;
}

}  // namespace depotwise::api
