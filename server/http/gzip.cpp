#include "depotwise/server/http/gzip.hpp"

#define ZLIB_CONST
#include <zlib.h>

#include <algorithm>
#include <array>
#include <memory>

#include "depotwise/api/meter.hpp"
#include "depotwise/server/http/errors.hpp"

namespace depotwise::server {
namespace {

constexpr int gzip_window_bits = MAX_WBITS + 16;
using ZlibEnd = std::unique_ptr<z_stream, int (*)(z_stream*)>;

/// One call of `inflate` or `deflate`, which takes from the front of `input` and appends to `output`.
int zlib_step(int (*code)(z_stream*, int), z_stream& stream, std::string_view& input, std::string& output,
              int flush_at_end = Z_NO_FLUSH) {
  std::array<char, 64 << 10> block;
  const std::size_t offered = std::min(input.size(), block.size());
  stream.next_in = reinterpret_cast<const Bytef*>(input.data());
  stream.avail_in = offered;
  stream.next_out = reinterpret_cast<Bytef*>(block.data());
  stream.avail_out = block.size();
  const int status = code(&stream, offered == input.size() ? flush_at_end : Z_NO_FLUSH);
  input.remove_prefix(offered - stream.avail_in);
  output.append(block.data(), block.size() - stream.avail_out);
  return status;
}

class GzippedBody : public BodySource {
 public:
  explicit GzippedBody(std::shared_ptr<BodySource> plain) : plain_(std::move(plain)) {
    if (deflateInit2(&stream_, Z_BEST_SPEED, Z_DEFLATED, gzip_window_bits, 8, Z_DEFAULT_STRATEGY) != Z_OK)
      throw std::bad_alloc();
  }
  GzippedBody(const GzippedBody&) = delete;
  ~GzippedBody() override { deflateEnd(&stream_); }

  void compress(std::string_view bytes, bool last, std::string& output) {
    while ((last || !bytes.empty()) &&
           zlib_step(deflate, stream_, bytes, output, last ? Z_FINISH : Z_NO_FLUSH) == Z_OK)
      api::charge(0);
  }

  bool read(std::string& piece) override {
    std::string bytes;
    const bool more = plain_->read(bytes);
    compress(bytes, !more, piece);
    return more;
  }

  [[nodiscard]] std::size_t memory_bytes() const override { return plain_->memory_bytes(); }

 private:
  std::shared_ptr<BodySource> plain_;
  z_stream stream_{};
};

}  // namespace

void gzip(HttpResponse& response) {
  const auto gzipped = std::make_shared<GzippedBody>(response.rest);
  std::string start;
  gzipped->compress(response.body, !response.rest, start);
  response.body = std::move(start);
  if (response.rest) response.rest = gzipped;
  response.set("Content-Encoding", "gzip");
}

std::string gunzip(std::string_view compressed, std::size_t limit) {
  z_stream stream{};
  if (inflateInit2(&stream, gzip_window_bits) != Z_OK) throw std::bad_alloc();
  const ZlibEnd end(&stream, inflateEnd);
  const api::Refund refund;
  std::string bytes;
  while (true) {
    const std::size_t before = bytes.size();
    const int status = zlib_step(inflate, stream, compressed, bytes);
    api::charge(2 * (bytes.size() - before));  // It is copied as it grows.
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
