depotwise_test(core_tests LINK depotwise_reference PkgConfig::HWY)
