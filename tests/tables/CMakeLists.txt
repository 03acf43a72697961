if(TARGET depotwise_api)
  depotwise_test(tables_tests LINK depotwise_api)
endif()
