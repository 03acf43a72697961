// libcurl, loaded at the first call. A function that is not listed here fails to link.
#pragma once

#include <curl/curl.h>

#include "depotwise/server/lazy/library.hpp"

namespace depotwise::server {

inline constexpr char libcurl[] = "libcurl.so.4";

DEPOTWISE_LAZY(libcurl, curl_easy_cleanup);
DEPOTWISE_LAZY(libcurl, curl_easy_getinfo);
DEPOTWISE_LAZY(libcurl, curl_easy_init);
DEPOTWISE_LAZY(libcurl, curl_easy_setopt);
DEPOTWISE_LAZY(libcurl, curl_easy_strerror);
DEPOTWISE_LAZY(libcurl, curl_free);
DEPOTWISE_LAZY(libcurl, curl_global_init);
DEPOTWISE_LAZY(libcurl, curl_multi_add_handle);
DEPOTWISE_LAZY(libcurl, curl_multi_cleanup);
DEPOTWISE_LAZY(libcurl, curl_multi_info_read);
DEPOTWISE_LAZY(libcurl, curl_multi_init);
DEPOTWISE_LAZY(libcurl, curl_multi_perform);
DEPOTWISE_LAZY(libcurl, curl_multi_poll);
DEPOTWISE_LAZY(libcurl, curl_multi_remove_handle);
DEPOTWISE_LAZY(libcurl, curl_multi_wakeup);
DEPOTWISE_LAZY(libcurl, curl_slist_append);
DEPOTWISE_LAZY(libcurl, curl_slist_free_all);
DEPOTWISE_LAZY(libcurl, curl_url);
DEPOTWISE_LAZY(libcurl, curl_url_cleanup);
DEPOTWISE_LAZY(libcurl, curl_url_get);
DEPOTWISE_LAZY(libcurl, curl_url_set);

}  // namespace depotwise::server
