#include "depotwise/server/http/gzip.hpp"

#define ZLIB_CONST
#include <zlib.h>

#include <algorithm>
#include <array>
#include <memory>

#include "depotwise/server/http/errors.hpp"

namespace depotwise::server {
namespace {

constexpr int gzip_window_bits = MAX_WBITS + 16;
using ZlibEnd = std::unique_ptr<z_stream, int (*)(z_stream*)>;

/// One call of `inflate` or `deflate`, which takes from the front of `input` and appends to `output`.
int zlib_step(int (*code)(z_stream*, int), z_stream& stream, std::string_view& input, std::string& output) {
  std::array<char, 64 << 10> block;
  const std::size_t offered = std::min(input.size(), block.size());
  stream.next_in = reinterpret_cast<const Bytef*>(input.data());
  stream.avail_in = offered;
  stream.next_out = reinterpret_cast<Bytef*>(block.data());
  stream.avail_out = block.size();
  const int status = code(&stream, code == deflate && offered == input.size() ? Z_FINISH : Z_NO_FLUSH);
  input.remove_prefix(offered - stream.avail_in);
  output.append(block.data(), block.size() - stream.avail_out);
  return status;
}

}  // namespace

std::string gzip(std::string_view bytes) {
  z_stream stream{};
  if (deflateInit2(&stream, Z_BEST_SPEED, Z_DEFLATED, gzip_window_bits, 8, Z_DEFAULT_STRATEGY) != Z_OK) {
    throw std::bad_alloc();
  }
  const ZlibEnd end(&stream, deflateEnd);
  std::string compressed;
  while (zlib_step(deflate, stream, bytes, compressed) == Z_OK) {
  }
  return compressed;
}

std::string gunzip(std::string_view compressed, std::size_t limit) {
  z_stream stream{};
  if (inflateInit2(&stream, gzip_window_bits) != Z_OK) throw std::bad_alloc();
  const ZlibEnd end(&stream, inflateEnd);
  std::string bytes;
  while (true) {
    const int status = zlib_step(inflate, stream, compressed, bytes);
    if (bytes.size() > limit) throw body_too_large(limit, true);
    if (status == Z_STREAM_END) {
      if (compressed.empty()) return bytes;
      inflateReset(&stream);  // Another member follows.
    } else if (status != Z_OK) {
      throw HttpError(
          400, "invalid_gzip",
          std::string("The body is not valid gzip: ") + (stream.msg ? stream.msg : "it is cut short") + ".");
    }
  }
}

bool looks_gzipped(std::string_view bytes) {
  return bytes.starts_with("\x1f\x8b");
}

}  // namespace depotwise::server
