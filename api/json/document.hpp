// Parsed JSON as one flat list of 16-byte nodes in the order of the text. It takes a fraction of a tree's
// memory, and nothing about it recurses deeper than the nesting limit.
#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "depotwise/api/limits.hpp"

namespace depotwise::api {

class Document {
 public:
  /// `whole` is an integer literal from 0 to 2^64 − 1, and `number` any other number.
  enum class Kind : std::uint8_t { null, boolean, whole, number, string, array, object };

  /// An array's elements follow it. So do an object's members, each as a string and then a value.
  struct Node {
    Kind kind = Kind::null;
    std::uint32_t size = 0;     ///< Bytes of a string, elements of an array, members of an object.
    std::uint64_t payload = 0;  ///< The value's bits, a string's offset, or the index past a container's end.
  };

  /// Throws SyntaxError, or InputError if the nodes would not fit the memory limit.
  Document(std::string_view bytes, const Limits& limits);

  [[nodiscard]] const Node& operator[](std::size_t index) const { return nodes_[index]; }
  [[nodiscard]] double number(std::size_t index) const;
  [[nodiscard]] std::string_view string(std::size_t index) const {
    return std::string_view(strings_).substr(nodes_[index].payload, nodes_[index].size);
  }
  /// The index past a node and all that it holds.
  [[nodiscard]] std::size_t after(std::size_t index) const {
    const Node& node = nodes_[index];
    return node.kind >= Kind::array ? node.payload : index + 1;
  }

  /// The JSON pointers of the values at ascending `indexes`, found in one walk.
  [[nodiscard]] std::vector<std::string> pointers(std::span<const std::size_t> indexes) const;

 private:
  class Builder;

  std::deque<Node> nodes_;
  std::string strings_;
};

/// One step of a JSON pointer: a slash, then the key with "~" and "/" escaped.
std::string pointer_step(std::string_view key);

/// Users' text as a message shows it: in quotes, and cut short if it is long.
std::string in_quotes(std::string_view text);

}  // namespace depotwise::api
