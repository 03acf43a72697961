// Variables that look like settings and are not.
#pragma once

namespace depotwise::server {

/// Logs a warning for each DEPOTWISE_* variable that nothing reads. Values may be secret: none is shown.
void warn_of_unknown_variables();

}  // namespace depotwise::server
