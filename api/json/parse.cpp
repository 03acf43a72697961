#include "depotwise/api/json/parse.hpp"

#include "depotwise/api/json/document.hpp"
#include "depotwise/api/json/json.hpp"

namespace depotwise::api {
namespace {

Json tree_of(const Document& document, std::size_t index) {
  const Document::Node& node = document[index];
  switch (node.kind) {
    case Document::Kind::null:
      return nullptr;
    case Document::Kind::boolean:
      return node.payload != 0;
    case Document::Kind::whole:
      return node.payload;
    case Document::Kind::number:
      return document.number(index);
    case Document::Kind::string:
      return document.string(index);
    case Document::Kind::array: {
      Json::array_t elements;
      elements.reserve(node.size);
      for (std::size_t item = index + 1; item < node.payload; item = document.after(item)) {
        elements.push_back(tree_of(document, item));
      }
      return elements;
    }
    case Document::Kind::object:
      break;
  }
  // The keys are known to differ, so they can be appended without the map's linear search.
  Json::object_t members;
  members.reserve(node.size);
  for (std::size_t key = index + 1; key < node.payload; key = document.after(key + 1)) {
    members.emplace_back(document.string(key), tree_of(document, key + 1));
  }
  return members;
}

}  // namespace

Json parse_json(std::string_view bytes, const Limits& limits) {
  return tree_of(Document(bytes, limits), 0);
}

}  // namespace depotwise::api
