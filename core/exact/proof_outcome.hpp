// How a proof that suits only some networks ends.
#pragma once

namespace depotwise {

enum class ProofOutcome {
  proved,
  bounded,  ///< Its budget ran out.
  refused   ///< It cannot go on, or its answer failed the check. Another method must take over.
};

}  // namespace depotwise
