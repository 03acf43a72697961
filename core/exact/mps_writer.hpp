// Streams a linear program as free-format MPS without holding it in memory.
//
// MPS wants rows, entries, right-hand sides and bounds in separate sections, so the program is described once
// for each, and the writer keeps what belongs to the section in hand.
#pragma once

#include <functional>
#include <iosfwd>
#include <string>
#include <string_view>

#include "depotwise/core/model/network.hpp"

namespace depotwise {

class MpsWriter {
 public:
  enum class Sense : char { at_most = 'L', at_least = 'G', equal = 'E' };

  struct Bounds {
    double low = 0;  ///< Either finite or minus infinity.
    double high = unlimited;
    bool integer = false;
  };

  static void write(std::ostream& out, const std::function<void(MpsWriter&)>& describe);

  void row(const std::string& name, Sense sense, double right_side = 0);
  /// Opens a column, to which the entries that follow belong.
  void column(std::string name, double cost, Bounds bounds);
  void entry(std::string_view row, double value);

 private:
  enum class Section { rows, columns, right_sides, bounds };

  MpsWriter(std::ostream& out, Section section) : out_(out), section_(section) {}
  void line(std::string_view first, std::string_view second, double value);
  void mark_integers(bool integer);

  std::ostream& out_;
  Section section_;
  std::string column_;
  bool in_integers_ = false;
};

}  // namespace depotwise
