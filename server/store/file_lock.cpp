#include "depotwise/server/store/file_lock.hpp"

#include <arpa/inet.h>
#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>

#include <cerrno>
#include <chrono>
#include <system_error>
#include <thread>

namespace depotwise::server {
namespace {

// From SQLite's file format.
constexpr off_t application_id_offset = 68;
constexpr off_t sqlite_locks_offset = 0x40000000;
constexpr off_t sqlite_locks_length = 512;

/// Requests are private. SQLite gives its other files the mode of the main one.
Descriptor open_private(const std::string& store, const char* suffix) {
  Descriptor file(::open((store + suffix).c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0600));
  if (file) return file;
  throw StoreError("cannot open the store " + store + ": " + std::generic_category().message(errno));
}

struct flock write_lock(off_t start, off_t length) {
  return {.l_type = F_WRLCK, .l_whence = SEEK_SET, .l_start = start, .l_len = length};
}

/// A server of format 1 locks only the file beside the store, which may have been removed. It shows in
/// SQLite's own locks; but so does a backup, so those count only until the store is marked as out of its
/// reach.
bool may_have_older_server(const Descriptor& file) {
  std::uint32_t id = 0;
  if (::pread(file.get(), &id, sizeof id, application_id_offset) > 0 && ntohl(id) == locked_store_id) {
    return false;
  }
  struct flock held = write_lock(sqlite_locks_offset, sqlite_locks_length);
  return ::fcntl(file.get(), F_GETLK, &held) == 0 && held.l_type != F_UNLCK;
}

}  // namespace

StoreFileLock::StoreFileLock(const std::string& path)
    : beside_(open_private(path, "-lock")), file_(open_private(path, "")) {
  using namespace std::chrono_literals;
  // A server that has just been killed may take a moment to let go.
  const auto deadline = std::chrono::steady_clock::now() + 1s;
  while (!try_lock()) {
    if (std::chrono::steady_clock::now() > deadline) {
      throw StoreInUse("the store " + path + " is in use by another process");
    }
    std::this_thread::sleep_for(20ms);
  }
}

// The lock beside the store holds even if the store is removed or replaced, which leaves its log in use. The
// other is on a byte that SQLite never locks, and belongs to the descriptor, so SQLite cannot drop it.
bool StoreFileLock::try_lock() const {
  const struct flock first_byte = write_lock(0, 1);
  return ::flock(beside_.get(), LOCK_EX | LOCK_NB) == 0 &&
         ::fcntl(file_.get(), F_OFD_SETLK, &first_byte) == 0 && !may_have_older_server(file_);
}

bool StoreFileLock::still_at(const std::string& path) const {
  struct stat locked {};
  struct stat named {};
  return ::fstat(file_.get(), &locked) == 0 && ::stat(path.c_str(), &named) == 0 &&
         locked.st_dev == named.st_dev && locked.st_ino == named.st_ino;
}

}  // namespace depotwise::server
