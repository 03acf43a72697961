// What every rank but the first does. It never sees the request: it holds the network, its own scenarios and
// their warm starts, and solves them when it is asked to.
#pragma once

#include "depotwise/core/ranks/transport.hpp"

namespace depotwise {

/// Carries out rank 0's orders on this process's cores, until it is dismissed. If it throws, rank 0 will wait
/// for ever, so the caller must end the whole solve.
void follow_leader(Transport& transport);

}  // namespace depotwise
