#include "depotwise/api/tables/finding.hpp"

#include <utility>

#include <nlohmann/json.hpp>

namespace depotwise::api {
namespace {

std::vector<Fault> as_faults(const std::vector<Finding>& findings) {
  std::vector<Fault> faults;
  faults.reserve(findings.size());
  for (const Finding& finding : findings) faults.push_back({"", finding.code, describe(finding)});
  return faults;
}

template <class AnyJson>
void write_finding(AnyJson& json, const Finding& finding) {
  json["pointer"] = finding.pointer;
  json["code"] = finding.code;
  json["message"] = finding.message;
  if (!finding.place.file.empty()) json["file"] = finding.place.file;
  if (!finding.place.sheet.empty()) json["sheet"] = finding.place.sheet;
  if (finding.place.row != 0) json["row"] = finding.place.row;
  if (finding.place.column != 0) json["column"] = finding.place.column;
}

}  // namespace

std::string column_letters(std::size_t column) {
  std::string letters;
  for (; column > 0; column = (column - 1) / 26)
    letters.insert(0, 1, static_cast<char>('A' + (column - 1) % 26));
  return letters;
}

std::string describe(const CellPlace& place) {
  std::string text = place.file;
  const auto add = [&](const std::string& part) { text += (text.empty() ? "" : ", ") + part; };
  if (!place.sheet.empty()) add("sheet " + place.sheet);
  if (place.row != 0) add("row " + std::to_string(place.row));
  if (place.column != 0) add("column " + column_letters(place.column));
  return text;
}

std::string describe(const Finding& finding) {
  const std::string place = describe(finding.place);
  return place.empty() ? finding.message : place + ": " + finding.message;
}

void to_json(nlohmann::json& json, const Finding& finding) {
  write_finding(json, finding);
}

void to_json(nlohmann::ordered_json& json, const Finding& finding) {
  write_finding(json, finding);
}

TableError::TableError(std::vector<Finding> findings)
    : InputError(as_faults(findings)), findings_(std::move(findings)) {}

TableError::TableError(CellPlace place, std::string code, std::string message)
    : TableError(std::vector<Finding>{{std::move(place), std::move(code), std::move(message)}}) {}

}  // namespace depotwise::api
