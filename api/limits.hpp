// The largest request that is accepted. Past a limit, a request gets a fault with the code "limit_exceeded",
// before the memory that it asks for is allocated.
#pragma once

#include <cstddef>

namespace depotwise::api {

struct Limits {
  std::size_t nesting = 32;        ///< Arrays and objects inside one another.
  std::size_t nodes = 100'000;     ///< Suppliers, centers and customers together.
  std::size_t lanes = 10'000'000;  ///< Inbound and outbound together.
  std::size_t scenarios = 1'000'000;
  std::size_t population = 10'000;
  std::size_t threads = 1'024;  ///< What a request may ask for; RunOptions caps what it gets.
  std::size_t searches = 500;   ///< Seeds, sweep points, models and folds together.
  std::size_t memory_bytes = std::size_t{8} << 30;  ///< The estimate for one job.
};

}  // namespace depotwise::api
