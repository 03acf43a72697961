// How much of something each party holds.
#pragma once

#include <cstddef>
#include <map>
#include <string>

namespace depotwise::server {

class Tally {
 public:
  [[nodiscard]] std::size_t total() const { return total_; }

  [[nodiscard]] std::size_t of(const std::string& party) const {
    const auto found = by_party_.find(party);
    return found == by_party_.end() ? 0 : found->second;
  }

  /// One holder of the party goes from holding `before` to holding `after`.
  void change(const std::string& party, std::size_t before, std::size_t after) {
    total_ += after - before;
    if ((by_party_[party] += after - before) == 0) by_party_.erase(party);
  }

 private:
  std::size_t total_ = 0;
  std::map<std::string, std::size_t> by_party_;
};

/// Counts as one for as long as it lives.
class Counted {
 public:
  Counted(Tally& tally, std::string party) : tally_(tally), party_(std::move(party)) {
    tally_.change(party_, 0, 1);
  }
  Counted(const Counted&) = delete;
  ~Counted() { tally_.change(party_, 1, 0); }

 private:
  Tally& tally_;
  std::string party_;
};

}  // namespace depotwise::server
