#include "depotwise/api/run/editable_tree.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <span>
#include <utility>

#include "depotwise/api/json/document.hpp"

namespace depotwise::api {
namespace {

constexpr std::string_view by_id = "id=";

std::optional<std::size_t> position_in(std::string_view step) {
  std::size_t position = 0;
  const auto [end, error] = std::from_chars(step.data(), step.data() + step.size(), position);
  const bool plain = error == std::errc() && end == step.data() + step.size();
  return plain && (step.size() == 1 || step.front() != '0') ? std::optional(position) : std::nullopt;
}

std::string unescaped_step(std::string_view step) {
  std::string key;
  for (std::size_t at = step.find('~'); at != step.npos; at = step.find('~')) {
    const std::string_view escape = step.substr(at, 2);
    if (escape != "~0" && escape != "~1") throw EditError(R"(in a path, "~" is written as "~0")");
    key.append(step.substr(0, at)).push_back(escape == "~0" ? '~' : '/');
    step.remove_prefix(at + 2);
  }
  return key.append(step);
}

}  // namespace

std::optional<std::string> id_of_entry(const nlohmann::json& entry) {
  const auto id = entry.find("id");
  if (id == entry.end() || !(id->is_string() || id->is_number())) return std::nullopt;
  return id->is_string() ? id->get<std::string>() : id->dump();
}

EditableTree::Order::Order(Tree::array_t& entries)
    : entries_(entries), runs_{{0, entries.size()}}, size_(entries.size()) {}

std::optional<std::size_t> EditableTree::Order::find(const std::string& step) {
  if (std::optional<std::size_t> position = position_in(step)) {
    for (const Run& run : runs_) {
      if (*position < run.count) return run.first + *position;
      *position -= run.count;
    }
  }
  if (!step.starts_with(by_id)) return std::nullopt;
  if (!slots_by_id_) {
    slots_by_id_.emplace();
    for (std::size_t slot = 0; slot < entries_.size(); ++slot) note_id(slot);
  }
  const std::string id = step.substr(by_id.size());
  std::optional<std::size_t> found;
  for (auto [noted, end] = slots_by_id_->equal_range(id); noted != end;) {
    if (noted->second == found || id_of_entry(entries_[noted->second]) != id) {
      noted = slots_by_id_->erase(noted);
    } else if (std::exchange(found, noted++->second)) {
      throw EditError(fmt::format("two entries have the id {}", in_quotes(id)));
    }
  }
  return found;
}

void EditableTree::Order::note_id(std::size_t slot) {
  if (!slots_by_id_) return;
  if (std::optional<std::string> id = id_of_entry(entries_[slot]))
    slots_by_id_->emplace(std::move(*id), slot);
}

std::vector<EditableTree::Order::Run>::iterator EditableTree::Order::split_at(std::size_t slot) {
  const auto run = std::ranges::find_if(
      runs_, [slot](const Run& each) { return each.first <= slot && slot < each.first + each.count; });
  const Run rest{slot, run->first + run->count - slot};
  if (run->first == slot) return run;
  run->count -= rest.count;
  return runs_.insert(run + 1, rest);
}

bool EditableTree::Order::insert(const std::string& step, Tree value) {
  const std::optional<std::size_t> next = find(step);
  if (!next && step != "-" && position_in(step) != size_) return false;
  const auto place = next ? split_at(*next) : runs_.end();
  runs_.insert(place, {entries_.size(), 1});
  entries_.push_back(std::move(value));
  note_id(entries_.size() - 1);
  ++size_;
  return true;
}

void EditableTree::Order::erase(std::size_t slot) {
  const auto run = split_at(slot);
  ++run->first;
  if (--run->count == 0) runs_.erase(run);
  --size_;
}

void EditableTree::Order::apply() {
  if (runs_.size() == 1 && size_ == entries_.size()) return;
  Tree::array_t ordered;
  ordered.reserve(size_);
  for (const Run& run : runs_)
    std::ranges::move(std::span(entries_).subspan(run.first, run.count), std::back_inserter(ordered));
  entries_ = std::move(ordered);
}

EditableTree::Order& EditableTree::order_of(Tree& list) {
  auto& entries = list.get_ref<Tree::array_t&>();
  return orders_.try_emplace(&entries, entries).first->second;
}

void EditableTree::put_in_order(Tree& tree) {
  if (orders_.empty() || !tree.is_structured()) return;
  if (const auto order = orders_.extract(tree.get_ptr<Tree::array_t*>())) order.mapped().apply();
  for (Tree& inner : tree) put_in_order(inner);
}

EditableTree::Place EditableTree::locate(std::string_view pointer) {
  if (!pointer.empty() && !pointer.starts_with('/'))
    throw EditError(fmt::format(R"(the path {} does not begin with "/")", in_quotes(pointer)));
  Place place{&root_};
  for (std::size_t slash = 0; slash < pointer.size();) {
    if (place.value == nullptr || !place.value->is_structured())
      throw EditError(fmt::format("there is no object or array at {}", in_quotes(pointer.substr(0, slash))));
    const std::size_t end = std::min(pointer.find('/', slash + 1), pointer.size());
    place.step = unescaped_step(pointer.substr(slash + 1, end - slash - 1));
    place.parent = std::exchange(place.value, nullptr);
    if (place.parent->is_array()) {
      place.list = &order_of(*place.parent);
      if (const std::optional<std::size_t> slot = place.list->find(place.step))
        place.value = &(*place.parent)[place.slot = *slot];
    } else if (const auto member = place.parent->find(place.step); member != place.parent->end()) {
      place.value = &*member;
    }
    slash = end;
  }
  return place;
}

EditableTree::Place EditableTree::existing(std::string_view pointer, std::string_view advice) {
  Place place = locate(pointer);
  if (place.value == nullptr)
    throw EditError(fmt::format("there is nothing at {}{}", in_quotes(pointer), advice));
  return place;
}

void EditableTree::overwrite(const Place& place, Tree value) {
  discarded_.push_back(std::exchange(*place.value, std::move(value)));
  if (place.list != nullptr) place.list->note_id(place.slot);
}

const EditableTree::Tree& EditableTree::at(std::string_view pointer) {
  Tree& value = *existing(pointer).value;
  put_in_order(value);
  return value;
}

void EditableTree::add(std::string_view pointer, Tree value) {
  Place place = locate(pointer);
  if (place.parent != nullptr && place.parent->is_array()) {
    if (place.list->insert(place.step, std::move(value))) return;
    throw EditError(fmt::format("the list has no place {}", in_quotes(place.step)));
  }
  if (place.value == nullptr) place.value = &(*place.parent)[place.step];
  overwrite(place, std::move(value));
}

void EditableTree::replace(std::string_view pointer, Tree value) {
  overwrite(existing(pointer, R"( to replace; use "add")"), std::move(value));
}

void EditableTree::remove(std::string_view pointer) {
  const Place place = existing(pointer);
  if (place.parent == nullptr) throw EditError("the whole request cannot be removed");
  overwrite(place, nullptr);
  if (place.parent->is_array()) {
    place.list->erase(place.slot);
  } else {
    place.parent->erase(place.step);
  }
}

bool EditableTree::encloses(std::string_view outer, std::string_view inner) {
  std::size_t slash = 0;
  for (auto steps = std::ranges::count(outer, '/'); steps > 0 && slash != inner.npos; --steps)
    slash = inner.find('/', slash + 1);
  return slash < inner.size() && existing(outer).value == locate(inner.substr(0, slash)).value;
}

EditableTree::Tree EditableTree::finish() && {
  put_in_order(root_);
  return std::move(root_);
}

}  // namespace depotwise::api
