// How a proof that suits only some networks ends.
#pragma once

namespace depotwise {

enum class ProofOutcome {
  proved,
  bounded,  ///< Its budget ran out.
  refused   ///< The numbers do not suit it, or its answer failed the check. Another method must take over.
};

}  // namespace depotwise
