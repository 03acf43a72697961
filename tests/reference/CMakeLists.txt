# The model as a textbook would write it, on Clp. Tests check the solver against it, and benchmarks race it.
find_package(Boost 1.74 REQUIRED)
depotwise_library(depotwise_reference tests *.cpp)
target_link_libraries(depotwise_reference PUBLIC depotwise::core Boost::headers PRIVATE PkgConfig::CBC)
