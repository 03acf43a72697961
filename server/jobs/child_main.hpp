// The child's end: what `depotwise worker` does.
#pragma once

namespace depotwise::server {

/// Carries out one order from standard input, answers on standard output, and ends the process.
[[noreturn]] void run_child();

}  // namespace depotwise::server
