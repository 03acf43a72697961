#include <fmt/core.h>
#include <boost/locale/encoding_utf.hpp>

#include "depotwise/api/json/parse.hpp"

namespace depotwise::api {
namespace {

using namespace std::string_view_literals;

template <class Unit>
std::string from_wide(std::string_view bytes, bool big_endian) {
  constexpr std::size_t width = sizeof(Unit);
  const Fault broken{
      "", "invalid_encoding",
      fmt::format("The text begins as UTF-{} but is not valid in it. Save it as UTF-8.", 8 * width)};
  if (bytes.size() % width != 0) throw SyntaxError(broken);
  std::basic_string<Unit> units(bytes.size() / width, 0);
  for (std::size_t at = 0; at < bytes.size(); ++at) {
    const std::size_t significance = big_endian ? width - 1 - at % width : at % width;
    units[at / width] |=
        static_cast<Unit>(char32_t{static_cast<unsigned char>(bytes[at])} << (8 * significance));
  }
  try {
    return boost::locale::conv::utf_to_utf<char>(units, boost::locale::conv::stop);
  } catch (const boost::locale::conv::conversion_error&) {
    throw SyntaxError(broken);
  }
}

/// JSON begins with an ASCII character, so without a mark the place of its zero bytes tells the encoding.
std::string transcoded(std::string_view bytes) {
  const auto zero = [&](std::size_t at) { return at < bytes.size() && bytes[at] == '\0'; };
  if (bytes.starts_with("\0\0"sv)) return from_wide<char32_t>(bytes, true);
  if (bytes.starts_with("\xFE\xFF") || zero(0)) return from_wide<char16_t>(bytes, true);
  if (!bytes.starts_with("\xFF\xFE") && !zero(1)) return std::string(bytes);
  return zero(2) && zero(3) ? from_wide<char32_t>(bytes, false) : from_wide<char16_t>(bytes, false);
}

}  // namespace

std::string to_utf8(std::string_view bytes) {
  constexpr std::string_view mark = "\xEF\xBB\xBF";
  std::string text = transcoded(bytes);
  if (text.starts_with(mark)) text.erase(0, mark.size());
  return text;
}

}  // namespace depotwise::api
