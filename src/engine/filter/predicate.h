#pragma once

#include <cstddef>
#include <map>
#include <string>
#include <vector>

#include "ambit/filter.h"

namespace ambit::engine {

// A Filter under construction, kept simple as it grows. A part that the mapping cannot express is
// an error only if it still matters at the end: `true OR x` needs no column for x.
class Predicate {
 public:
  // False.
  Predicate() = default;
  explicit Predicate(bool constant) : filter_{constant ? Filter::Op::kTrue : Filter::Op::kFalse} {}
  static Predicate test(Filter::Op op, Term term, std::vector<Value> values = {});
  static Predicate relate(Filter::Op op, Term term, Term other);
  // `need` follows "the mapping needs".
  static Predicate missing(std::string need);

  // Each throws FilterError past limits::kFilterNodes.
  static Predicate all(std::vector<Predicate> parts);
  static Predicate any(std::vector<Predicate> parts);

  bool is(bool constant) const {
    return need_.empty() && filter_.op == (constant ? Filter::Op::kTrue : Filter::Op::kFalse);
  }
  bool lacks_column() const { return !need_.empty(); }
  // For one made only of kIn, kNotIn, kIsNull and kNotNull.
  Predicate negated() const;
  // Equal for equal predicates.
  std::string key() const;
  // Throws FilterError if a column is missing.
  Filter finish() &&;

 private:
  static Predicate combine(Filter::Op op, std::vector<Predicate> parts);

  Filter filter_;
  std::size_t nodes_ = 1;
  std::string need_;
};

Predicate operator&(Predicate a, Predicate b);
Predicate operator|(Predicate a, Predicate b);

// `(a AND x) OR (b AND x)` as `(a OR b) AND x`, so that the places merge into one list.
class Alternatives {
 public:
  void add(Predicate place, Predicate condition);
  Predicate any() &&;

 private:
  struct Group {
    Predicate condition;
    std::vector<Predicate> places;
  };
  std::map<std::string, Group> groups_;
};

}  // namespace ambit::engine
