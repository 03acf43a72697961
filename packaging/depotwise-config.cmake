# find_package(depotwise) gives depotwise::core. It is a static library, so it needs what core/CMakeLists.txt links.
include(CMakeFindDependencyMacro)
find_dependency(Boost 1.74)
find_dependency(PkgConfig)
find_dependency(TBB)
find_dependency(Threads)
pkg_check_modules(CBC REQUIRED QUIET IMPORTED_TARGET cbc)
pkg_check_modules(HWY REQUIRED QUIET IMPORTED_TARGET libhwy)

include(${CMAKE_CURRENT_LIST_DIR}/depotwise-targets.cmake)
