// libpq, loaded at the first call. A function that is not listed here fails to link.
#pragma once

#include <libpq-fe.h>

#include "depotwise/server/lazy/library.hpp"

namespace depotwise::server {

inline constexpr char libpq[] = "libpq.so.5";

DEPOTWISE_LAZY(libpq, PQbinaryTuples);
DEPOTWISE_LAZY(libpq, PQclear);
DEPOTWISE_LAZY(libpq, PQconnectdbParams);
DEPOTWISE_LAZY(libpq, PQconninfoFree);
DEPOTWISE_LAZY(libpq, PQconninfoParse);
DEPOTWISE_LAZY(libpq, PQconsumeInput);
DEPOTWISE_LAZY(libpq, PQerrorMessage);
DEPOTWISE_LAZY(libpq, PQfinish);
DEPOTWISE_LAZY(libpq, PQflush);
DEPOTWISE_LAZY(libpq, PQfreemem);
DEPOTWISE_LAZY(libpq, PQftype);
DEPOTWISE_LAZY(libpq, PQgetResult);
DEPOTWISE_LAZY(libpq, PQgetisnull);
DEPOTWISE_LAZY(libpq, PQgetlength);
DEPOTWISE_LAZY(libpq, PQgetvalue);
DEPOTWISE_LAZY(libpq, PQhost);
DEPOTWISE_LAZY(libpq, PQisBusy);
DEPOTWISE_LAZY(libpq, PQnfields);
DEPOTWISE_LAZY(libpq, PQnotifies);
DEPOTWISE_LAZY(libpq, PQntuples);
DEPOTWISE_LAZY(libpq, PQport);
DEPOTWISE_LAZY(libpq, PQresultErrorField);
DEPOTWISE_LAZY(libpq, PQresultStatus);
DEPOTWISE_LAZY(libpq, PQsendPrepare);
DEPOTWISE_LAZY(libpq, PQsendQuery);
DEPOTWISE_LAZY(libpq, PQsendQueryPrepared);
DEPOTWISE_LAZY(libpq, PQsetNoticeProcessor);
DEPOTWISE_LAZY(libpq, PQsetnonblocking);
DEPOTWISE_LAZY(libpq, PQsocket);
DEPOTWISE_LAZY(libpq, PQstatus);

}  // namespace depotwise::server
