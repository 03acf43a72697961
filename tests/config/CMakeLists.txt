if(TARGET depotwise_server)
  depotwise_test(config_tests LINK depotwise_server)
endif()
