// Reads delimited text with libcsv, whichever of comma, semicolon, tab or bar separates it.
#pragma once

#include <string>
#include <string_view>

#include "depotwise/api/tables/files/sheet.hpp"

namespace depotwise::api::tables {

/// `code_page` is as for decode_text. Throws TableError.
Sheet read_csv(const std::string& file, std::string_view bytes, const std::string& code_page,
               Allowance& allowance);

}  // namespace depotwise::api::tables
