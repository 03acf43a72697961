if(TARGET depotwise_server)
  depotwise_test(store_tests LINK depotwise_server)
endif()
