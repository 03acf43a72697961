// What a launcher has told this process through its environment.
#pragma once

namespace depotwise::server {

/// Whether mpirun, or srun with PMIx, has started it as one of several ranks.
bool is_one_of_several_ranks();

/// Whether this process runs under Open MPI 5, which can repeat parts of a long standard input.
bool launcher_may_garble_input();

/// Unless it is told otherwise, mpirun binds a rank to one core or one socket, which suits programs without
/// threads. This then gives the rank an equal part of the launcher's cores. Call before any thread starts.
void take_share_of_cores();

}  // namespace depotwise::server
