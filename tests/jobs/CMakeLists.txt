if(TARGET depotwise_server)
  depotwise_test(jobs_tests LINK depotwise_server)
endif()
