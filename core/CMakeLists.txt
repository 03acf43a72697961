find_package(Boost 1.74 REQUIRED)
find_package(TBB REQUIRED)
pkg_check_modules(CBC REQUIRED IMPORTED_TARGET GLOBAL cbc)
pkg_check_modules(HWY REQUIRED IMPORTED_TARGET GLOBAL libhwy)

depotwise_library(depotwise_core core *.cpp)
add_library(depotwise::core ALIAS depotwise_core)
set_target_properties(depotwise_core PROPERTIES EXPORT_NAME core)
target_link_libraries(depotwise_core PRIVATE Boost::headers TBB::tbb PkgConfig::CBC PkgConfig::HWY Threads::Threads)
target_compile_definitions(depotwise_core PRIVATE DEPOTWISE_VERSION="${PROJECT_VERSION}")
# See model/deprecated.hpp.
target_compile_definitions(depotwise_core PRIVATE DEPOTWISE_OWN_BUILD)
# The solver is optimised in every build type: unoptimised, its own tests would take an hour.
target_compile_options(depotwise_core PRIVATE -O2 -fno-math-errno)
# Highway includes the first of these again for each instruction set, and the second must have its helpers inlined.
set_source_files_properties(simd/kernels.cpp recourse/network/network_simplex.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
# The network simplex joins conditions with & on purpose, to avoid branches.
target_compile_options(depotwise_core PRIVATE $<$<CXX_COMPILER_ID:Clang>:-Wno-bitwise-instead-of-logical>)
# Only the program runs on several ranks, so a project that builds just the library needs no cereal.
if(DEPOTWISE_PROGRAM OR DEPOTWISE_TESTS)
  find_package(cereal REQUIRED)
  target_link_libraries(depotwise_core PRIVATE $<BUILD_INTERFACE:cereal::cereal>)
else()
  get_target_property(sources depotwise_core SOURCES)
  list(FILTER sources EXCLUDE REGEX "/core/ranks/[^/]*$")
  set_target_properties(depotwise_core PROPERTIES SOURCES "${sources}")
endif()
# An instrumented library needs the sanitizers' runtimes wherever it is linked.
target_link_options(depotwise_core INTERFACE ${sanitizer_flags})
if(DEPOTWISE_SANITIZE STREQUAL "thread")
  # Debian's oneTBB is not instrumented, so the code that its headers put in this file must not be either.
  set_source_files_properties(runtime/parallel.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON
                              COMPILE_OPTIONS -fno-sanitize=thread)
endif()
