# The libraries that the table readers and writers stand on, as one target for the api layer to link.
find_package(Boost 1.74 REQUIRED)
pkg_check_modules(TABLE_FORMATS REQUIRED IMPORTED_TARGET GLOBAL expat libzip)
find_library(CSV_LIBRARY csv REQUIRED)
find_library(XLSXWRITER_LIBRARY xlsxwriter REQUIRED)
add_library(depotwise_table_formats INTERFACE)
target_link_libraries(depotwise_table_formats INTERFACE
                      Boost::headers PkgConfig::TABLE_FORMATS ${CSV_LIBRARY} ${XLSXWRITER_LIBRARY})
