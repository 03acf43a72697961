if(TARGET depotwise_api)
  depotwise_test(api_tests LINK depotwise_api)
endif()
