// A job's large values: its request, checkpoint and result, and the outputs of its parts.
//
// A small document lies in its own row. A large one is a *content*: compressed, and moved in pieces while no
// lock is held, so that a slow link delays only that transfer and no statement outlasts its timeout. A
// rerun's content is its difference from a *base*, which is itself whole and lasts as long as anything needs
// it.
#pragma once

#include <chrono>
#include <cstdint>
#include <optional>
#include <stop_token>
#include <string>
#include <string_view>

#include "depotwise/server/store/database.hpp"

namespace depotwise::server {

/// A document on its way in. Stage it before the transaction that attaches it, and let it go after: unless
/// that was committed, it then takes its pieces back.
class StagedDocument {
 public:
  /// `text` must outlive it. `parent` is the number of a job whose request is much like the text.
  StagedDocument(Database& database, std::string_view text, std::optional<std::int64_t> parent = {});
  StagedDocument(const StagedDocument&) = delete;
  StagedDocument& operator=(const StagedDocument&) = delete;
  ~StagedDocument();

  /// Whether staging the text takes statements of its own.
  static bool is_large(std::string_view text);

  void attach(Transaction& transaction, std::int64_t job, std::string_view name) const;

 private:
  Database& database_;
  std::string_view text_;
  std::optional<std::string> content_;
};

/// Nothing if there is no such document, or once `stop` is requested. Hold no session while calling it.
std::optional<std::string> read_document(Database& database, std::int64_t job, std::string_view name,
                                         const std::stop_token& stop = {});

/// In bytes, as `read_document` would give it; 0 if there is none.
std::size_t document_size(sql::Session& session, std::int64_t job, std::string_view name);

/// Removes those of a job's documents that meet a SQL condition, with the contents that only they needed.
/// The bulk of a large content is left to `drop_abandoned_contents`.
void drop_documents(Transaction& transaction, std::int64_t job, const std::string& condition);

/// Writes a content of one empty piece and removes it again.
void rehearse_upload(Transaction& transaction);

/// Removes the contents that were staged longer ago than `age` and never attached, as a killed server's are,
/// and what is left of those that are no longer needed. It takes turns with other users of the store.
void drop_abandoned_contents(Database& database, std::chrono::milliseconds age);

}  // namespace depotwise::server
