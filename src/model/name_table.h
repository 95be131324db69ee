#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <string>
#include <string_view>
#include <vector>

namespace ambit::model {

// The length and both ends of a text. Up to 16 bytes, equal fingerprints mean equal texts.
struct Fingerprint {
  static constexpr std::size_t kExactBytes = 16;

  Fingerprint() = default;
  explicit Fingerprint(std::string_view text) noexcept : size(text.size()) {
    const char* bytes = text.data();
    if (size >= 8) {
      head = load<std::uint64_t>(bytes);
      tail = load<std::uint64_t>(bytes + size - 8);
    } else if (size >= 4) {
      head = load<std::uint32_t>(bytes);
      tail = load<std::uint32_t>(bytes + size - 4);
    } else if (size > 0) {
      head = load<std::uint8_t>(bytes) | (load<std::uint8_t>(bytes + size / 2) << 8);
      tail = load<std::uint8_t>(bytes + size - 1);
    }
  }

  bool operator==(const Fingerprint& other) const noexcept {
    return ((head ^ other.head) | (tail ^ other.tail) | (size ^ other.size)) == 0;
  }

  std::uint64_t head = 0;
  std::uint64_t tail = 0;
  std::size_t size = 0;

 private:
  template <typename Word>
  static std::uint64_t load(const char* bytes) noexcept {
    Word word;
    std::memcpy(&word, bytes, sizeof word);
    return word;
  }
};

// Numbers the names of a model in the order they are added. A check looks three of them up, so it
// compares fingerprints. The hash is not seeded: callers' ids do not belong here.
class NameTable {
 public:
  static constexpr std::uint32_t kMissing = UINT32_MAX;

  // `name` must be new. Returns its number.
  std::uint32_t add(std::string name);

  std::uint32_t find(std::string_view name) const noexcept {
    const Fingerprint print(name);
    const Slot& first = slots_[hash(print) & mask_];
    if (first.print == print && print.size <= Fingerprint::kExactBytes) [[likely]]
      return first.number;
    return search(name);
  }

  const std::vector<std::string>& names() const noexcept { return names_; }

 private:
  struct Slot {
    Fingerprint print;
    std::uint32_t number = kMissing;
  };

  static std::size_t hash(const Fingerprint& print) noexcept {
    return ((print.head + std::rotl(print.tail, 29) + print.size) * 0x9e3779b97f4a7c15U) >> 44;
  }
  std::uint32_t search(std::string_view name) const noexcept;
  void place(std::uint32_t number);

  std::vector<Slot> slots_{1};
  std::size_t mask_ = 0;
  std::vector<std::string> names_;
};

}  // namespace ambit::model
