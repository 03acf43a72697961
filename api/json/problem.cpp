#include "depotwise/api/json/problem.hpp"
