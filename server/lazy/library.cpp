#include "depotwise/server/lazy/library.hpp"

#include <dlfcn.h>

#include <stdexcept>
#include <string>

namespace depotwise::server {

void* load_function(const char* library, const char* name) {
  void* const handle = dlopen(library, RTLD_LAZY);
  void* const function = handle ? dlsym(handle, name) : nullptr;
  if (!function) throw std::runtime_error(std::string("cannot load ") + library + ": " + dlerror());
  return function;
}

}  // namespace depotwise::server
