#include "depotwise/server/config/log.hpp"

#include <gtest/gtest.h>

namespace depotwise::server {
namespace {

TEST(Traceparent, IsOnlyWhatTheStandardAllows) {
  const std::string ids = "-4bf92f3577b34da6a3ce929d0e0e4736-00f067aa0ba902b7-01";
  for (const std::string& good : {"00" + ids, "01" + ids, "01" + ids + "-more"}) {
    EXPECT_TRUE(is_traceparent(good)) << good;
  }
  for (const std::string& bad :
       {std::string(), "ff" + ids, "0A" + ids, "00" + ids + "-more", "01" + ids + "x", "01" + ids + "-\r\n",
        "00" + ids.substr(0, 52), "00-" + std::string(32, '0') + ids.substr(33),
        "00" + ids.substr(0, 34) + std::string(16, '0') + "-01"}) {
    EXPECT_FALSE(is_traceparent(bad)) << bad;
  }
}

}  // namespace
}  // namespace depotwise::server
