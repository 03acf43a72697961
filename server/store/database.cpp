#include "depotwise/server/store/database.hpp"

namespace depotwise::server {

bool is_postgres_url(std::string_view location) {
  return location.starts_with("postgresql://") || location.starts_with("postgres://");
}

std::unique_ptr<Database> open_database(const StoreSettings& settings) {
  if (is_postgres_url(settings.location)) return open_postgres(settings);
  if (const auto scheme = settings.location.find("://"); scheme != std::string::npos) {
    throw StoreError("a store is a file or a postgresql:// URL, not a " +
                     settings.location.substr(0, scheme) + ":// URL");
  }
  return open_sqlite(settings);
}

Transaction::Transaction(Database& database) : database_(database), session_(database.session()) {
  session_->begin();
}

Transaction::~Transaction() {
  if (!committed_) session_->rollback();
}

void Transaction::announce_job(const std::string& id, JobPtr job) {
  announce(topic::job(id));
  jobs_.emplace_back(id, std::move(job));
}

void Transaction::commit() {
  session_->commit(topics_);
  committed_ = true;
  for (auto& [id, job] : jobs_) database_.cache().set(id, std::move(job));
  if (!topics_.empty()) database_.cache().forget_queued();
  session_.reset();
}

}  // namespace depotwise::server
