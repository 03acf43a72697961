// The child's end: what `depotwise worker` does.
#pragma once

namespace depotwise::server {

/// Carries out one order from standard input, answers on standard output, and ends the process. If it
/// was `launched`, the first rank does that, with the help of the others.
[[noreturn]] void run_child(bool launched);

}  // namespace depotwise::server
