#pragma once

#include <concepts>
#include <initializer_list>
#include <limits>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

namespace ambit {

class Value;
struct Property;

// Named values: a request's context, or the properties of its subject, action or resource.
class Properties {
 public:
  // These are defined where Property is complete.
  Properties() noexcept;
  Properties(const Properties& other);
  Properties(Properties&& other) noexcept;
  Properties& operator=(const Properties& other);
  Properties& operator=(Properties&& other) noexcept;
  ~Properties();

  // Of entries with one name, the last stands.
  Properties(std::initializer_list<Property> entries);
  explicit Properties(std::vector<Property> entries);

  // Null if there is no such entry. Valid until this object changes.
  const Value* find(std::string_view name) const noexcept;
  void set(std::string name, Value value);

  // Ordered by name.
  const std::vector<Property>& entries() const noexcept { return entries_; }

  bool operator==(const Properties& other) const noexcept;

 private:
  std::vector<Property> entries_;
};

// A JSON value. The default is null.
class Value {
 public:
  // Holds every 64-bit integer and every double exactly, so that two large ids never compare equal.
  using Number = long double;
  static_assert(std::numeric_limits<Number>::digits >= 64);
  using List = std::vector<Value>;

  Value() = default;
  template <std::same_as<bool> Bool>
  Value(Bool flag) : data_(flag) {}
  template <typename Arithmetic>
    requires(std::is_arithmetic_v<Arithmetic> && !std::same_as<Arithmetic, bool>)
  Value(Arithmetic number) : data_(static_cast<Number>(number)) {}
  Value(const char* text) : data_(std::string(text)) {}
  Value(std::string_view text) : data_(std::string(text)) {}
  Value(std::string text) : data_(std::move(text)) {}
  Value(List list) : data_(std::move(list)) {}
  Value(Properties object) : data_(std::move(object)) {}

  bool is_null() const noexcept { return data_.index() == 0; }
  // Each is null if the value is of another kind.
  const bool* if_bool() const noexcept { return std::get_if<bool>(&data_); }
  const Number* if_number() const noexcept { return std::get_if<Number>(&data_); }
  const std::string* if_string() const noexcept { return std::get_if<std::string>(&data_); }
  const List* if_list() const noexcept { return std::get_if<List>(&data_); }
  const Properties* if_object() const noexcept { return std::get_if<Properties>(&data_); }

  // Values of different kinds are unequal.
  bool operator==(const Value& other) const noexcept;

 private:
  std::variant<std::monostate, bool, Number, std::string, List, Properties> data_;
};

struct Property {
  std::string name;
  Value value;
};

}  // namespace ambit
