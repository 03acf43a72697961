// A JSON tree under a series of edits at JSON Pointers. In a list, a step may be a position or "id=ID".
//
// The entries of a list stay in their places while it is edited, and only a note of their order changes. So
// an edit does not cost the list's length: that is paid once, when the list is read as a whole.
#pragma once

#include <cstddef>
#include <nlohmann/json.hpp>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

namespace depotwise::api {

/// An edit that cannot be made. Its message is a clause.
class EditError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// An entry's id as text, if it has one.
std::optional<std::string> id_of_entry(const nlohmann::json& entry);

class EditableTree {
 public:
  using Tree = nlohmann::json;

  explicit EditableTree(Tree root) : root_(std::move(root)) {}

  // As in RFC 6902. Each throws EditError.
  const Tree& at(std::string_view pointer);
  void add(std::string_view pointer, Tree value);
  void replace(std::string_view pointer, Tree value);
  void remove(std::string_view pointer);

  /// Whether the value at `inner` would lie inside that at `outer`, however each is spelled.
  bool encloses(std::string_view outer, std::string_view inner);

  Tree finish() &&;

 private:
  /// One list's order. A slot is a place in its storage, where new entries go to the end.
  class Order {
   public:
    explicit Order(Tree::array_t& entries);

    /// The slot that a step names, if any.
    std::optional<std::size_t> find(const std::string& step);
    /// Before the entry that the step names, or at the end. False if it names neither.
    bool insert(const std::string& step, Tree value);
    void erase(std::size_t slot);
    void note_id(std::size_t slot);
    /// Moves the entries into their order, after which this is of no more use.
    void apply();

   private:
    struct Run {
      std::size_t first = 0;
      std::size_t count = 0;
    };

    /// Makes a run begin at the slot, and returns it.
    std::vector<Run>::iterator split_at(std::size_t slot);

    Tree::array_t& entries_;
    std::vector<Run> runs_;
    std::size_t size_;
    /// Made when an id is first sought. A slot in it may have lost its id since.
    std::optional<std::unordered_multimap<std::string, std::size_t>> slots_by_id_;
  };

  struct Place {
    Tree* value = nullptr;  ///< Null if there is nothing yet.
    Tree* parent = nullptr;
    std::string step;
    Order* list = nullptr;  ///< The last list on the way, and the slot in it.
    std::size_t slot = 0;
  };

  Place locate(std::string_view pointer);
  Place existing(std::string_view pointer, std::string_view advice = "");
  void overwrite(const Place& place, Tree value);
  Order& order_of(Tree& list);
  void put_in_order(Tree& tree);

  Tree root_;
  std::unordered_map<const Tree::array_t*, Order> orders_;
  std::vector<Tree> discarded_;  ///< Kept, so that no new list gets the address of one in `orders_`.
};

}  // namespace depotwise::api
