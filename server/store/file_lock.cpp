#include "depotwise/server/store/file_lock.hpp"

#include <fcntl.h>
#include <sys/file.h>

#include <cerrno>
#include <chrono>
#include <system_error>
#include <thread>

namespace depotwise::server {

Descriptor lock_store_file(const std::string& path) {
  using namespace std::chrono_literals;
  Descriptor lock(::open((path + "-lock").c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0600));
  if (!lock)
    throw StoreError("cannot open the store " + path + ": " + std::generic_category().message(errno));
  // A server that has just been killed may take a moment to let go.
  const auto deadline = std::chrono::steady_clock::now() + 1s;
  while (::flock(lock.get(), LOCK_EX | LOCK_NB) != 0) {
    if (std::chrono::steady_clock::now() > deadline) {
      throw StoreInUse("the store " + path + " is in use by another process");
    }
    std::this_thread::sleep_for(20ms);
  }
  // Requests are private. SQLite gives its other files the mode of this one.
  const Descriptor created(::open(path.c_str(), O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0600));
  return lock;
}

}  // namespace depotwise::server
