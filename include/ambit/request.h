#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include "ambit/time.h"
#include "ambit/value.h"

namespace ambit {

// Names an entity. It views the caller's text, which must outlive it.
struct Ref {
  constexpr Ref() = default;
  constexpr Ref(std::string_view type_name, std::string_view id_text) noexcept
      : type(type_name), id(id_text) {}
  // Splits `type:id` at the first colon. Without one the id is empty, which names nothing.
  constexpr Ref(std::string_view ref) noexcept : type(ref) {
    const std::size_t colon = ref.find(':');
    if (colon == std::string_view::npos) return;
    type.remove_suffix(ref.size() - colon);
    id = ref;
    id.remove_prefix(colon + 1);
  }
  constexpr Ref(const char* ref) noexcept : Ref(std::string_view(ref)) {}
  Ref(const std::string& ref) noexcept : Ref(std::string_view(ref)) {}

  std::string to_string() const { return std::string(type).append(":").append(id); }
  bool operator==(const Ref&) const = default;

  std::string_view type{};
  std::string_view id{};
};

// What conditions can read beyond the stored facts. Null stands for none.
struct Circumstances {
  const Properties* context = nullptr;
  const Properties* subject_properties = nullptr;
  const Properties* action_properties = nullptr;
  // For a resource that is not stored, these also give `parent`, `groups` and `created_by`.
  const Properties* resource_properties = nullptr;
  // The moment at which grants must be live. The default is now.
  std::optional<Time> time{};
};

// May `subject` do `action` to `resource`? It owns nothing: what it views must outlive the call.
struct Request {
  Ref subject{};
  std::string_view action{};
  Ref resource{};
  Circumstances given{};
};

}  // namespace ambit
