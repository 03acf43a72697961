find_package(Boost 1.74 REQUIRED)
find_package(CLI11 REQUIRED)
find_package(CURL REQUIRED)
find_package(nlohmann_json 3.11 REQUIRED)
find_package(OpenSSL REQUIRED)
find_package(PostgreSQL REQUIRED)
find_package(spdlog REQUIRED)
find_package(SQLite3 REQUIRED)
find_package(ZLIB REQUIRED)

depotwise_library(depotwise_server server config/*.cpp http/*.cpp jobs/*.cpp lazy/*.cpp mpi/*.cpp store/*.cpp cli/command.cpp)
target_link_libraries(depotwise_server
  PUBLIC depotwise_core depotwise_api nlohmann_json::nlohmann_json spdlog::spdlog Threads::Threads
  PRIVATE Boost::headers OpenSSL::SSL SQLite::SQLite3 ZLIB::ZLIB ${CMAKE_DL_LIBS})
# These two are not linked: see lazy/library.hpp.
target_include_directories(depotwise_server SYSTEM PRIVATE ${CURL_INCLUDE_DIRS} ${PostgreSQL_INCLUDE_DIRS})
target_compile_definitions(depotwise_server PUBLIC DEPOTWISE_VERSION="${PROJECT_VERSION}")

pkg_check_modules(PROMETHEUS REQUIRED IMPORTED_TARGET GLOBAL prometheus-cpp-core)
pkg_check_modules(TOML REQUIRED IMPORTED_TARGET GLOBAL tomlplusplus)
pkg_check_modules(ZSTD REQUIRED IMPORTED_TARGET GLOBAL libzstd)
target_link_libraries(depotwise_server PRIVATE PkgConfig::PROMETHEUS PkgConfig::TOML PkgConfig::ZSTD)
# See http/boost_assertions.cpp.
target_compile_definitions(depotwise_server PUBLIC BOOST_ENABLE_ASSERT_HANDLER)
# Boost 1.74 does not find clang's coroutines by itself.
target_compile_definitions(depotwise_server PRIVATE BOOST_ASIO_HAS_CO_AWAIT BOOST_ASIO_HAS_STD_COROUTINE)
# Optimising, g++ 12 takes Asio's recycling of coroutine frames for a mismatch.
target_compile_options(depotwise_server PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-mismatched-new-delete>)
depotwise_embed(depotwise_server spec BASE ${PROJECT_SOURCE_DIR} FILES openapi.yaml)

add_subdirectory(web)

file(GLOB commands CONFIGURE_DEPENDS cli/*.cpp)
list(REMOVE_ITEM commands ${CMAKE_CURRENT_SOURCE_DIR}/cli/command.cpp)
add_executable(depotwise ${commands})
set_target_properties(depotwise PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
depotwise_warnings(depotwise)
target_link_libraries(depotwise PRIVATE depotwise_server CLI11::CLI11)
target_link_options(depotwise PRIVATE LINKER:--as-needed)
