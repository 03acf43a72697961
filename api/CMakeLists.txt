find_package(nlohmann_json 3.11 REQUIRED)

depotwise_library(depotwise_api api *.cpp)
target_link_libraries(depotwise_api PUBLIC depotwise::core nlohmann_json::nlohmann_json)

include(tables/tables.cmake)
target_link_libraries(depotwise_api PRIVATE depotwise_table_formats)
