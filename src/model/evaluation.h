// Evaluates conditions in three-valued logic, without allocating.
#pragma once

#include <cstdint>
#include <string_view>
#include <variant>

#include "model/condition.h"

namespace ambit::model {

enum class Truth : std::uint8_t { kFalse, kUnknown, kTrue };

// A string that may be in two pieces: `type:rest`, or only `rest` if `type` is empty.
struct Spelling {
  std::string_view type;
  std::string_view rest;
};

// What a name stands for: missing, a bool, a string, or a number, list or object.
using Operand = std::variant<std::monostate, bool, Spelling, const Value*>;

// Missing for a null pointer or a null value. It views `value`.
Operand operand_of(const Value* value) noexcept;

class Bindings {
 public:
  virtual Operand look_up(const Name& name) const noexcept = 0;

 protected:
  ~Bindings() = default;
};

// For a comparison or `in`.
Truth relate(Expression::Op op, const Operand& a, const Operand& b) noexcept;
Truth evaluate(const Expression& expression, const Bindings& bindings) noexcept;

}  // namespace ambit::model
