#include "depotwise/server/store/documents.hpp"

#include "depotwise/server/store/compression.hpp"

namespace depotwise::server {
namespace {

/// A piece must cross the link within the timeout: by default that takes 0.2 Mbit/s.
constexpr std::size_t piece_bytes = 128 << 10;
/// Below this a rerun's difference would save less than its rows take.
constexpr std::size_t least_bytes_to_share = 1 << 10;
/// One transaction removes no more, or it would keep others from the store for a second or longer.
constexpr std::int64_t bytes_removed_at_once = 32 * piece_bytes;

/// Removes the content unless a document or another content needs it, and then its base likewise. Of a large
/// one it removes only the end, and returns its id: the rest is *spent*, and counts as staged long ago.
std::optional<std::string> release_content(Transaction& transaction, std::optional<std::string> content) {
  while (content) {
    // Locked first, so that of two who release it at once the later sees what the earlier has done.
    transaction->run("SELECT 1 FROM contents WHERE id = $1 FOR UPDATE", content);
    auto spent = transaction->run(
        "UPDATE contents SET staged_at = 0, packed_size = packed_size - $2 WHERE id = $1 "
        "AND NOT EXISTS (SELECT 1 FROM documents WHERE content = $1) "
        "AND NOT EXISTS (SELECT 1 FROM contents WHERE base = $1) RETURNING packed_size, base",
        content, bytes_removed_at_once);
    if (spent.empty()) break;
    if (const std::int64_t left = spent[0][0].integer(); left > 0) {
      transaction->run("DELETE FROM pieces WHERE content = $1 AND start >= $2", content, left);
      return content;
    }
    transaction->run("DELETE FROM contents WHERE id = $1", content);
    content = spent[0][1].take();
  }
  return std::nullopt;
}

void discard_content(Database& database, std::optional<std::string> content) noexcept try {
  while (content) {
    Transaction transaction(database);
    content = release_content(transaction, content);
    transaction.commit();
  }
} catch (const std::exception&) {
  // It is left to `drop_abandoned_contents`.
}

/// Returns the new content's id, or nothing if its base has gone.
std::optional<std::string> upload_content(Database& database, std::string_view packed, std::size_t size,
                                          const std::optional<std::string>& base = {}) {
  std::string id = new_job_id();
  Transaction transaction(database);
  if (base &&
      !transaction->integer("SELECT 1 FROM contents WHERE id = $1 AND staged_at IS NULL FOR UPDATE", base))
    return {};
  transaction->run(
      "INSERT INTO contents (id, base, size, packed_size, staged_at) VALUES ($1, $2, $3, $4, now_ms())", id,
      base, size, packed.size());
  transaction.commit();
  try {
    for (std::size_t start = 0; start < packed.size(); start += piece_bytes) {
      database.session()->run("INSERT INTO pieces (content, start, bytes) VALUES ($1, $2, $3)", id, start,
                              sql::Bytes{packed.substr(start, piece_bytes)});
    }
  } catch (const StoreError&) {
    discard_content(database, id);
    throw;
  }
  return id;
}

/// Nothing if the content goes meanwhile, or once `stop` is requested.
std::optional<std::string> download_content(Database& database, const std::string& id,
                                            const std::stop_token& stop = {}) {
  auto rows = database.session()->run(
      "SELECT packed_size, base FROM contents WHERE id = $1 AND staged_at IS NULL", id);
  if (rows.empty()) return std::nullopt;
  const auto packed_size = static_cast<std::size_t>(rows[0][0].integer());
  std::string packed;
  packed.reserve(packed_size);
  while (packed.size() < packed_size) {
    const auto piece = database.session()->run("SELECT bytes FROM pieces WHERE content = $1 AND start = $2",
                                               id, packed.size());
    if (piece.empty() || stop.stop_requested()) return std::nullopt;
    packed += piece[0][0].text();
  }
  if (rows[0][1].null()) return decompressed(packed);
  const auto base = download_content(database, rows[0][1].text(), stop);
  return base ? std::optional(decompressed(packed, *base)) : std::nullopt;
}

void mark_attached(Transaction& transaction, const std::string& content) {
  if (!transaction->integer(
          "UPDATE contents SET staged_at = NULL WHERE id = $1 AND staged_at > 0 RETURNING 1", content))
    throw StoreUnavailable("a document took so long to store that it was given up");
}

/// Moves a request that lies in its own row to a content, where it can outlive its job.
void share_request(Database& database, std::int64_t job) {
  const auto rows = database.session()->run(
      "SELECT bytes FROM documents WHERE job = $1 AND name = 'request' AND content IS NULL", job);
  if (rows.empty()) return;
  const std::string& text = rows[0][0].text();
  const std::string content = upload_content(database, compressed(text), text.size()).value();
  Transaction transaction(database);
  transaction->run("SELECT 1 FROM jobs WHERE number = $1 FOR UPDATE", job);
  transaction->run(
      "UPDATE documents SET bytes = '', content = $2 WHERE job = $1 AND name = 'request' AND content IS NULL",
      job, content);
  mark_attached(transaction, content);
  release_content(transaction, content);  // In case another rerun came first, or the job has gone.
  transaction.commit();
}

/// Stages the text as its difference from the base of the parent's request. Nothing if the parent has gone,
/// or if the text has drifted so far that it had better be a base itself.
std::optional<std::string> upload_difference(Database& database, std::string_view text, std::int64_t parent) {
  share_request(database, parent);
  const auto rows = database.session()->run(
      "SELECT whole.id, whole.packed_size FROM documents JOIN contents own ON own.id = content "
      "JOIN contents whole ON whole.id = coalesce(own.base, own.id) WHERE job = $1 AND name = 'request'",
      parent);
  const auto base = rows.empty() ? std::nullopt : download_content(database, rows[0][0].text());
  if (!base) return std::nullopt;
  const std::string packed = compressed(text, *base);
  if (2 * std::ssize(packed) > rows[0][1].integer()) return std::nullopt;
  return upload_content(database, packed, text.size(), rows[0][0].text());
}

}  // namespace

StagedDocument::StagedDocument(Database& database, std::string_view text, std::optional<std::int64_t> parent)
    : database_(database), text_(text) {
  if (parent && text.size() >= least_bytes_to_share) content_ = upload_difference(database, text, *parent);
  if (!content_ && is_large(text)) content_ = upload_content(database, compressed(text), text.size());
}

StagedDocument::~StagedDocument() {
  if (content_) discard_content(database_, *content_);
}

bool StagedDocument::is_large(std::string_view text) {
  return text.size() > piece_bytes / 2;
}

void StagedDocument::attach(Transaction& transaction, std::int64_t job, std::string_view name) const {
  transaction->run("INSERT INTO documents (job, name, bytes, content) VALUES ($1, $2, $3, $4)", job, name,
                   sql::Bytes{content_ ? "" : text_}, content_);
  if (content_) mark_attached(transaction, *content_);
}

std::optional<std::string> read_document(Database& database, std::int64_t job, std::string_view name,
                                         const std::stop_token& stop) {
  // A checkpoint may be replaced while it is read.
  for (std::string tried; !stop.stop_requested();) {
    auto rows = database.session()->run("SELECT bytes, content FROM documents WHERE job = $1 AND name = $2",
                                        job, name);
    if (rows.empty()) break;
    if (rows[0][1].null()) return rows[0][0].take();
    if (rows[0][1].text() == tried) throw StoreError("the store has lost a piece of the content " + tried);
    tried = rows[0][1].text();
    if (auto text = download_content(database, tried, stop)) return text;
  }
  return std::nullopt;
}

std::size_t document_size(sql::Session& session, std::int64_t job, std::string_view name) {
  return session
      .integer(
          "SELECT coalesce(size, length(bytes)) FROM documents LEFT JOIN contents ON id = content "
          "WHERE job = $1 AND name = $2",
          job, name)
      .value_or(0);
}

void drop_documents(Transaction& transaction, std::int64_t job, const std::string& condition) {
  for (auto& row : transaction->run(
           "DELETE FROM documents WHERE job = $1 AND " + condition + " RETURNING content", job)) {
    release_content(transaction, row[0].take());
  }
}

void rehearse_upload(Transaction& transaction) {
  const std::string id = new_job_id();
  transaction->run("INSERT INTO contents (id, size, packed_size) VALUES ($1, 0, 0)", id);
  transaction->run("INSERT INTO pieces (content, start, bytes) VALUES ($1, 0, '')", id);
  release_content(transaction, id);
}

void drop_abandoned_contents(Database& database, std::chrono::milliseconds age) {
  const auto abandoned =
      database.session()->run("SELECT id FROM contents WHERE staged_at <= now_ms() - $1", age.count());
  for (const auto& row : abandoned) discard_content(database, row[0].text());
}

}  // namespace depotwise::server
