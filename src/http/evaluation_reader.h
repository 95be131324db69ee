#pragma once

#include <cstddef>
#include <cstdint>
#include <forward_list>
#include <optional>
#include <string_view>
#include <variant>

#include "ambit/request.h"
#include "http/json_reader.h"
#include "http/message.h"

namespace ambit::http {

// `{type, id}`. Throws Refusal.
Ref as_ref(Json value, std::string_view key);

// Turns the evaluations in one AuthZEN body into the engine's requests. They view the parsed body
// and this reader, and never have a time: a caller cannot set the clock.
class EvaluationReader {
 public:
  // How much of a subject or resource is given. A search ignores the id on the side that it seeks.
  enum class Side : std::uint8_t { kEntity, kType, kOptionalType };
  struct Shape {
    Side subject;
    bool has_action;
    Side resource;
  };

  // Reads the top-level `subject`, `action`, `resource` and `context`, once. A fault in one is
  // held against only those evaluations that use it.
  explicit EvaluationReader(JsonObject body, Shape shape = {Side::kEntity, true, Side::kEntity});

  // The top level as an evaluation of its own. Throws Refusal.
  ambit::Request single();
  // An item of `evaluations`, with the top level for what it leaves out. Throws Refusal.
  ambit::Request item(Json item);

  // Of the requests given so far, as kBatchWeight counts it.
  std::size_t weight() const noexcept { return weight_; }

 private:
  // A subject or resource has a ref, and an action a name. A context has only properties.
  struct Part {
    Ref ref;
    std::string_view name;
    const WeighedProperties* given;
  };
  using PartReader = Part (EvaluationReader::*)(Json value, std::string_view key);
  struct Member {
    std::string_view key;
    PartReader read;
    // What the top level has for it.
    std::variant<std::monostate, Part, Refusal> shared{};
  };

  Part read_entity(Json value, std::string_view key);
  Part read_type(Json value, std::string_view key);
  Part read_action(Json value, std::string_view key);
  Part read_context(Json value, std::string_view key);
  const WeighedProperties* read_properties(JsonObject object, std::string_view key);

  Part resolve(const Member& member, std::optional<JsonObject> item);
  ambit::Request assemble(std::optional<JsonObject> item);
  const Properties* weigh(const Part& part);

  Member subject_{"subject", &EvaluationReader::read_entity};
  Member action_{"action", &EvaluationReader::read_action};
  Member resource_{"resource", &EvaluationReader::read_entity};
  Member context_{"context", &EvaluationReader::read_context, Part{}};
  std::forward_list<WeighedProperties> kept_;
  std::size_t weight_ = 0;
};

}  // namespace ambit::http
