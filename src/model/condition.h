// Conditions: the subset of CEL that docs/model.md describes.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "ambit/request.h"
#include "ambit/value.h"

namespace ambit::model {

struct Name {
  enum class Root : std::uint8_t { kSubject, kResource, kAction, kContext };
  // The fields that every subject and resource has.
  enum class Field : std::uint8_t { kId, kRef, kParent, kCreatedBy, kOther };

  Root root = Root::kContext;
  Field field = Field::kOther;
  // What follows the dot.
  std::string key{};

  std::string to_string() const;
};

struct Expression {
  enum class Op : std::uint8_t {
    kLiteral,
    kName,
    kHas,
    kNot,
    kAnd,  // Two or more operands, as has kOr
    kOr,
    kEqual,
    kNotEqual,
    kLess,
    kLessOrEqual,
    kGreater,
    kGreaterOrEqual,
    kIn,
  };

  Op op = Op::kLiteral;
  Value literal{};
  Name name{};
  std::vector<Expression> operands{};
};

struct Condition {
  // Whether any name in it starts with this root.
  bool reads(Name::Root name_root) const noexcept;

  std::string source;
  Expression root;
};

struct SyntaxError {
  // In bytes from the start of the condition.
  std::size_t offset = 0;
  std::string message;
  std::string help;
};

std::variant<Condition, SyntaxError> parse_condition(std::string_view source);

}  // namespace ambit::model
