#include "documents/csv/refs.h"

#include <utf8proc.h>

#include <algorithm>
#include <cstdlib>
#include <memory>

namespace ambit::documents::csv {
namespace {

bool is_ascii(std::string_view text) {
  return std::ranges::all_of(text, [](char c) { return static_cast<unsigned char>(c) < 0x80; });
}

}  // namespace

std::optional<std::string> composed(std::string_view text) {
  if (is_ascii(text)) return std::nullopt;
  utf8proc_uint8_t* mapped = nullptr;
  const utf8proc_ssize_t size = utf8proc_map(reinterpret_cast<const utf8proc_uint8_t*>(text.data()),
                                             std::ssize(text), &mapped, UTF8PROC_COMPOSE);
  const std::unique_ptr<utf8proc_uint8_t, decltype(&std::free)> owner(mapped, std::free);
  if (size < 0) return std::nullopt;
  std::string joined(mapped, mapped + size);
  return joined == text ? std::nullopt : std::optional(std::move(joined));
}

KnownRefs::KnownRefs(const engine::State& stored, const model::Change& change)
    : stored_(change.diagnostics.may_name_others() ? &stored : nullptr) {
  for (const model::Put<model::EntityRecord>& put : change.put.entities) {
    if (!is_ascii(put.record.id.value)) put_.insert(put.record.id.value);
  }
}

bool KnownRefs::has(const std::string& ref) const {
  return put_.contains(ref) || (stored_ && stored_->find(ref) != engine::kNoEntity);
}

std::optional<std::string> KnownRefs::meant_by(const std::string& ref) const {
  std::optional<std::string> other = composed(ref);
  if (other && (has(ref) || !has(*other))) other.reset();
  return other;
}

}  // namespace ambit::documents::csv
