#include "model/name_table.h"

#include <bit>

namespace ambit::model {

std::uint32_t NameTable::add(std::string name) {
  const auto added = static_cast<std::uint32_t>(names_.size());
  names_.push_back(std::move(name));
  // Sparse, so that nearly every name is in the first slot tried.
  const std::size_t wanted = std::bit_ceil(names_.size() * 4);
  if (wanted > slots_.size()) {
    slots_.assign(wanted, {});
    mask_ = wanted - 1;
    for (std::uint32_t number = 0; number < added; ++number) place(number);
  }
  place(added);
  return added;
}

std::uint32_t NameTable::search(std::string_view name) const noexcept {
  const Fingerprint print(name);
  for (std::size_t i = hash(print);; ++i) {
    const Slot& slot = slots_[i & mask_];
    if (slot.number == kMissing || (slot.print == print && names_[slot.number] == name))
      return slot.number;
  }
}

void NameTable::place(std::uint32_t number) {
  const Fingerprint print(names_[number]);
  std::size_t i = hash(print);
  while (slots_[i & mask_].number != kMissing) ++i;
  slots_[i & mask_] = {print, number};
}

}  // namespace ambit::model
