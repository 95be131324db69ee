#include "ambit/value.h"

#include <algorithm>

namespace ambit {
namespace {

template <typename Entries>
auto position_of(Entries& entries, std::string_view name) {
  return std::ranges::lower_bound(entries, name, std::less<>{}, &Property::name);
}

template <typename T>
bool same(const T* a, const T* b) {
  return a != nullptr && b != nullptr && *a == *b;
}

}  // namespace

Properties::Properties() noexcept = default;
Properties::Properties(const Properties& other) = default;
Properties::Properties(Properties&& other) noexcept = default;
Properties& Properties::operator=(const Properties& other) = default;
Properties& Properties::operator=(Properties&& other) noexcept = default;
Properties::~Properties() = default;

Properties::Properties(std::initializer_list<Property> entries)
    : Properties(std::vector<Property>(entries)) {}

Properties::Properties(std::vector<Property> entries) : entries_(std::move(entries)) {
  if (entries_.size() < 2) return;
  std::ranges::reverse(entries_);
  std::ranges::stable_sort(entries_, {}, &Property::name);
  const auto repeats = std::ranges::unique(entries_, {}, &Property::name);
  entries_.erase(repeats.begin(), repeats.end());
}

const Value* Properties::find(std::string_view name) const noexcept {
  const auto found = position_of(entries_, name);
  return found != entries_.end() && found->name == name ? &found->value : nullptr;
}

void Properties::set(std::string name, Value value) {
  const auto found = position_of(entries_, name);
  if (found != entries_.end() && found->name == name) {
    found->value = std::move(value);
  } else {
    entries_.insert(found, {std::move(name), std::move(value)});
  }
}

bool Properties::operator==(const Properties& other) const noexcept {
  return std::ranges::equal(entries_, other.entries_, [](const Property& a, const Property& b) {
    return a.name == b.name && a.value == b.value;
  });
}

bool Value::operator==(const Value& other) const noexcept {
  return (is_null() && other.is_null()) || same(if_bool(), other.if_bool()) ||
         same(if_number(), other.if_number()) || same(if_string(), other.if_string()) ||
         same(if_list(), other.if_list()) || same(if_object(), other.if_object());
}

}  // namespace ambit
