#include "depotwise/server/jobs/webhooks.hpp"

#include <gmock/gmock.h>

namespace depotwise::server {
namespace {

// These only read URLs. Nothing is looked up or contacted.
const WebhookSettings some_hosts{
    .allowed_hosts = {"Hooks.example", "erp.example:8443", "web.example:80", "[::1]"}, .secret = "secret"};

TEST(WebhookRules, AllowsListedHostsOnListedPorts) {
  for (const char* url : {"https://hooks.example/done?token=1", "HTTP://HOOKS.EXAMPLE:81",
                          "https://erp.example:8443/", "http://web.example/", "http://[::1]:9/"}) {
    EXPECT_EQ(webhook_refusal(some_hosts, url), std::nullopt) << url;
    EXPECT_NE(webhook_refusal({}, url), std::nullopt) << url;
  }
}

TEST(WebhookRules, RefusesEverythingElse) {
  for (const char* url : {"", "hooks.example", "ftp://hooks.example/", "https://other.example/",
                          "https://erp.example/", "https://web.example/", "https://a.hooks.example/",
                          "https://hooks.example.other.example/", "https://hooks.example@other.example/",
                          "https://ann:pw@hooks.example/", "https://other.example#hooks.example",
                          "https://hooks.example/a b", "https://hooks.example/\r\nHeader: 1"}) {
    EXPECT_NE(webhook_refusal(some_hosts, url), std::nullopt) << url;
  }
  EXPECT_NE(webhook_refusal(some_hosts, "https://hooks.example/" + std::string(3000, 'a')), std::nullopt);
}

TEST(WebhookRules, RefusesUnusableSettings) {
  EXPECT_NO_THROW(check_webhook_settings(some_hosts));
  for (const WebhookSettings& settings : std::vector<WebhookSettings>{{{"a.example"}, ""},
                                                                      {{"a.example"}, "whsec_!"},
                                                                      {{"https://a.example"}, "secret"},
                                                                      {{"*.example"}, "secret"},
                                                                      {{""}, "secret"}}) {
    EXPECT_THROW(check_webhook_settings(settings), std::invalid_argument) << settings.allowed_hosts[0];
  }
}

// The example that the Standard Webhooks libraries test against.
TEST(WebhookRules, SignsAsTheStandardDoes) {
  EXPECT_EQ(webhook_signature("whsec_MfKQ9r8GKYqrTwjUPD8ILPZIo2LaLaSw", "msg_p5jXN8AQM9LWM0D4loKWxJek",
                              1614265330, R"({"test": 2432232314})"),
            "v1,g0hM9SsE+OTPJTGt/tmIKtSyZlE3uFJELVlNIOLJ1OE=");
  EXPECT_EQ(webhook_signature("whsec_a2V5cw==", "id", 1, ""), webhook_signature("keys", "id", 1, ""));
}

}  // namespace
}  // namespace depotwise::server
