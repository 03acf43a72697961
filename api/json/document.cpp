#include "depotwise/api/json/document.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <boost/locale/encoding_utf.hpp>
#include <limits>
#include <nlohmann/json.hpp>
#include <utility>

#include "depotwise/api/json/parse.hpp"
#include "depotwise/api/meter.hpp"

namespace depotwise::api {
namespace {

/// At most `bytes` of UTF-8 text, never ending inside a character.
std::string shortened(std::string_view text, std::size_t bytes) {
  if (text.size() <= bytes) return std::string(text);
  while (bytes > 0 && (static_cast<unsigned char>(text[bytes]) & 0xC0) == 0x80) --bytes;
  return std::string(text.substr(0, bytes)) + "...";
}

std::string line_and_column(std::string_view text, std::size_t offset) {
  const std::string_view before = text.substr(0, offset);
  return fmt::format("line {}, column {}", std::ranges::count(before, '\n') + 1,
                     before.size() - (before.rfind('\n') + 1) + 1);
}

/// What to say of a text that is something other than JSON from its first character on.
std::string foreign_text_cause(std::string_view text) {
  const std::string_view line = text.substr(0, std::min<std::size_t>(text.find_first_of("\r\n"), 4096));
  const std::string shown = in_quotes(boost::locale::conv::utf_to_utf<char>(std::string(line)));
  if (line.ends_with(".json"))
    return shown + " is a file's name, not its content (with curl, put @ before the name)";
  return "expected an object or an array, but the text begins " + shown;
}

/// The likely cause of a syntax error at `offset`, or else the parser's own words.
std::string syntax_cause(std::string_view text, std::size_t offset, std::string_view parser_message) {
  if (offset >= text.size()) return "the text ends too early";
  const std::string_view rest = text.substr(offset);
  const std::size_t previous = text.substr(0, offset).find_last_not_of(" \t\r\n");
  const bool after_comma = previous != std::string_view::npos && text[previous] == ',';
  if (rest.starts_with("NaN") || rest.starts_with("Infinity")) {
    return "JSON has no NaN or Infinity; give a finite number, or leave the field out";
  }
  if (rest.starts_with("//") || rest.starts_with("/*")) return "JSON has no comments";
  if (rest.starts_with('\'') || rest.starts_with("\xE2\x80\x9C"))
    return "text goes in straight double quotes";
  if (after_comma && (rest.starts_with('}') || rest.starts_with(']'))) return "a comma follows the last item";
  const std::string_view whole = text.substr(text.find_first_not_of(" \t\r\n"));
  if (!whole.starts_with('{') && !whole.starts_with('[')) return foreign_text_cause(whole);

  const std::size_t start = parser_message.find(" - ");
  parser_message.remove_prefix(start == std::string_view::npos ? 0 : start + 3);
  return std::string(parser_message.substr(0, parser_message.find("; last read")));
}

}  // namespace

/// Receives the parser's events.
class Document::Builder {
 public:
  Builder(Document& document, std::string_view text, const Limits& limits)
      : document_(document),
        nodes_(document.nodes_),
        text_(text),
        nesting_(limits.nesting),
        most_nodes_(std::min<std::size_t>(limits.memory_bytes / sizeof(Node), most_items)) {}

  bool null() { return add({Kind::null}); }
  bool boolean(bool value) { return add({Kind::boolean, 0, value}); }
  bool number_unsigned(std::uint64_t value) { return add({Kind::whole, 0, value}); }
  bool number_integer(std::int64_t value) { return number_float(static_cast<double>(value), {}); }
  bool number_float(double value, const std::string& /*literal*/) {
    return add({Kind::number, 0, std::bit_cast<std::uint64_t>(value)});
  }
  bool string(const std::string& text) { return add(stored(text)); }
  bool key(const std::string& text) {
    open_.back().key = nodes_.size();
    nodes_.push_back(stored(text));
    return true;
  }
  bool start_array(std::size_t /*size*/) { return start(Kind::array); }
  bool start_object(std::size_t /*size*/) { return start(Kind::object); }
  bool end_array() { return finish(); }
  bool end_object() {
    refuse_repeated_keys();
    return finish();
  }
  static bool binary(const nlohmann::json::binary_t& /*bytes*/) { return false; }

  bool parse_error(std::size_t read, const std::string& token, const nlohmann::json::exception& error) {
    constexpr int number_overflow = 406;
    const std::size_t offset = read - 1;
    const std::string place = line_and_column(text_, offset);
    if (error.id == number_overflow) {
      refuse("number_out_of_range",
             fmt::format("The number {} is too large ({}).", shortened(token, 40), place));
    }
    if (std::string_view(error.what()).find("ill-formed UTF-8") != std::string_view::npos) {
      refuse("invalid_encoding", fmt::format("The text is not valid UTF-8 at {}. Save it as UTF-8.", place));
    }
    refuse("invalid_json",
           fmt::format("Invalid JSON at {}: {}.", place, syntax_cause(text_, offset, error.what())));
  }

 private:
  static constexpr std::size_t most_items = std::numeric_limits<std::uint32_t>::max();
  static constexpr std::size_t bytes_of_node =
      sizeof(Node) + 4;  // With its part of the deque and of `keys_`.

  struct Open {
    std::size_t node = 0;
    std::size_t key = 0;  ///< Of the member being read, or 0 between members.
  };

  Node stored(const std::string& text) {
    const Node node{Kind::string, static_cast<std::uint32_t>(std::min(text.size(), most_items)),
                    document_.strings_.size()};
    if (document_.strings_.size() + text.size() > document_.strings_.capacity())
      charge(2 * (document_.strings_.size() + text.size()));
    document_.strings_ += text;
    return node;
  }

  void append(const Node& node) {
    if (nodes_.size() >= most_nodes_) {
      throw InputError("", "limit_exceeded",
                       "The request holds more values than fit the memory limit of a job.");
    }
    nodes_.push_back(node);
    if (nodes_.size() >= charged_nodes_ + 1024)
      charge((nodes_.size() - std::exchange(charged_nodes_, nodes_.size())) * bytes_of_node);
  }

  bool add(const Node& node) {
    append(node);
    return count_item();
  }

  bool count_item() {
    if (!open_.empty()) {
      ++nodes_[open_.back().node].size;
      open_.back().key = 0;
    }
    return true;
  }

  bool start(Kind kind) {
    if (open_.size() >= nesting_) {
      refuse("too_deep", fmt::format("The JSON is nested deeper than the limit of {} levels.", nesting_));
    }
    open_.push_back({nodes_.size()});
    append({kind});
    return true;
  }

  bool finish() {
    nodes_[open_.back().node].payload = nodes_.size();
    open_.pop_back();
    return count_item();
  }

  void refuse_repeated_keys() {
    keys_.clear();
    for (std::size_t key = open_.back().node + 1; key < nodes_.size(); key = document_.after(key + 1)) {
      keys_.push_back(document_.string(key));
    }
    std::ranges::sort(keys_);
    if (const auto twice = std::ranges::adjacent_find(keys_); twice != keys_.end()) {
      throw SyntaxError({place() + pointer_step(*twice), "duplicate_key",
                         fmt::format("The key {} appears twice in one object.", in_quotes(*twice))});
    }
  }

  /// The pointer of the value being read.
  [[nodiscard]] std::string place() const {
    std::string pointer;
    for (const Open& open : open_) {
      if (nodes_[open.node].kind == Kind::array) pointer += fmt::format("/{}", nodes_[open.node].size);
      if (open.key != 0) pointer += pointer_step(document_.string(open.key));
    }
    return pointer;
  }

  [[noreturn]] void refuse(std::string code, std::string message) const {
    throw SyntaxError({place(), std::move(code), std::move(message)});
  }

  Document& document_;
  std::deque<Node>& nodes_;
  std::string_view text_;
  std::size_t nesting_;
  std::size_t most_nodes_;
  std::size_t charged_nodes_ = 0;
  std::vector<Open> open_;
  std::vector<std::string_view> keys_;
};

Document::Document(std::string_view bytes, const Limits& limits) {
  const bool plain_utf8 = bytes.size() > 1 && bytes[0] == '{' && bytes[1] != '\0';
  const std::string converted = plain_utf8 ? std::string() : to_utf8(bytes);
  const std::string_view text = plain_utf8 ? bytes : converted;

  if (text.find_first_not_of(" \t\r\n") == std::string_view::npos) {
    throw SyntaxError({"", "empty_body", "The text is empty; it should be JSON."});
  }
  // The parser would take a NUL for the end of the text.
  if (const std::size_t nul = text.find('\0'); nul != std::string_view::npos) {
    throw SyntaxError({"", "invalid_json",
                       fmt::format("Invalid JSON at {}: there is a NUL byte.", line_and_column(text, nul))});
  }
  Builder builder(*this, text, limits);
  nlohmann::json::sax_parse(text, &builder);
}

double Document::number(std::size_t index) const {
  const Node& node = nodes_[index];
  // Adding 0 turns −0 into 0.
  return node.kind == Kind::whole ? static_cast<double>(node.payload)
                                  : std::bit_cast<double>(node.payload) + 0.0;
}

std::vector<std::string> Document::pointers(std::span<const std::size_t> indexes) const {
  std::vector<std::string> found;
  const auto next_is_before = [&](std::size_t end) {
    return found.size() < indexes.size() && indexes[found.size()] < end;
  };
  const auto walk = [&](const auto& self, std::size_t index, const std::string& pointer) -> void {
    while (next_is_before(index + 1)) found.push_back(pointer);
    const bool keyed = nodes_[index].kind == Kind::object;
    for (std::size_t item = index + 1, count = 0; next_is_before(after(index)); ++count) {
      const std::size_t value = keyed ? item + 1 : item;
      if (next_is_before(after(value))) {
        self(self, value, pointer + (keyed ? pointer_step(string(item)) : fmt::format("/{}", count)));
      }
      item = after(value);
    }
  };
  walk(walk, 0, "");
  return found;
}

std::string pointer_step(std::string_view key) {
  std::string step = "/";
  for (const char c : shortened(key, 256)) step += c == '~' ? "~0" : c == '/' ? "~1" : std::string(1, c);
  return step;
}

std::string in_quotes(std::string_view text) {
  return '"' + shortened(text, 60) + '"';
}

}  // namespace depotwise::api
