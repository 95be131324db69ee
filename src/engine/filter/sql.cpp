#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <span>

#include "ambit/limits.h"
#include "engine/filter/columns.h"
#include "model/json_writer.h"
#include "model/number.h"
#include "model/text.h"

namespace ambit {
namespace {

using Op = Filter::Op;
using Kind = Term::Kind;

// Neither database compares these as Ambit does, and some drivers cut text at a zero byte.
bool is_storable(const Value& value) {
  if (const std::string* text = value.if_string())
    return text->find('\0') == std::string::npos && !model::find_invalid_utf8(*text);
  if (const Value::List* list = value.if_list()) return std::ranges::all_of(*list, is_storable);
  return !value.if_number() || std::isfinite(*value.if_number());
}

// In a column with no declared type, SQLite does not find the integer 7 by the text `7`.
Filter with_integers(const Filter& list) {
  Filter wider{.op = list.op, .term = list.term, .values = list.values};
  for (const Value& value : list.values) {
    const auto number = value.if_string() ? model::parse_number(*value.if_string()) : std::nullopt;
    if (number && *number <= INT64_MAX && model::json_value(*number) == *value.if_string())
      wider.values.emplace_back(*number);
  }
  return wider;
}

// Text is appended strictly from left to right, because SQLite's parameters count by position.
class Writer {
 public:
  Writer(Dialect dialect, std::size_t first_parameter)
      : postgres_(dialect == Dialect::kPostgres), first_parameter_(first_parameter) {}

  Sql finish() && { return std::move(sql_); }

  void write(const Filter& filter) {
    if (!std::ranges::all_of(filter.values, is_storable)) {
      throw FilterError(
          "a value in the request has a zero byte, invalid UTF-8 or an infinite number, which SQL "
          "cannot compare");
    }
    if (filter.op == Op::kFalse || filter.op == Op::kTrue)
      return put(filter.op == Op::kTrue ? "(1 = 1)" : "(1 = 0)");
    if (filter.op == Op::kAnd || filter.op == Op::kOr)
      return write_joined(filter.operands, filter.op);
    put("(");
    if (filter.op == Op::kIsNull || filter.op == Op::kNotNull) {
      write_term(filter.term);
      put(filter.op == Op::kIsNull ? " IS NULL" : " IS NOT NULL");
    } else if (filter.op == Op::kIn || filter.op == Op::kNotIn) {
      write_in(filter);
    } else if (filter.op == Op::kContains || filter.op == Op::kNotContains) {
      write_contains(filter);
    } else {
      write_comparison(filter);
    }
    put(")");
  }

 private:
  // Past this many values a list is one parameter, as both databases limit their number.
  static constexpr std::size_t kShortList = 50;
  static constexpr std::size_t kFewParameters = 500;

  void put(std::string_view text) { sql_.text += text; }

  // SQLite refuses a chain of more than 1,000 terms, and nesting past about 100, so long ones form
  // a broad tree.
  void write_joined(std::span<const Filter> operands, Op op) {
    if (operands.empty()) return write({op == Op::kAnd ? Op::kTrue : Op::kFalse});
    if (operands.size() == 1) return write(operands.front());
    const std::size_t step = (operands.size() + 31) / 32;
    const char* joint = op == Op::kAnd ? " AND " : " OR ";
    for (std::size_t i = 0; i < operands.size(); i += step) {
      put(i == 0 ? "(" : joint);
      write_joined(operands.subspan(i, std::min(step, operands.size() - i)), op);
    }
    put(")");
  }

  void bind(const Value& value) {
    if (sql_.parameters.size() == limits::kSqlParameters) {
      throw FilterError(fmt::format("the SQL would have more than {} parameters, the limit",
                                    limits::kSqlParameters));
    }
    const bool list = value.if_list() != nullptr;
    sql_.parameters.push_back(list ? Value(model::json_value(value)) : value);
    if (!postgres_) return put("?");
    std::string_view type = "text";
    if (value.if_number()) type = "numeric";
    if (value.if_bool()) type = "boolean";
    put(fmt::format("${}::{}{}", first_parameter_ + sql_.parameters.size() - 1, type,
                    list ? "::jsonb" : ""));
  }

  // SQLite would read an unknown name in double quotes as text, and then select every row.
  std::string quoted(const std::string& column) const {
    engine::check_column_name(column);
    const char mark = postgres_ ? '"' : '`';
    std::string text(1, mark);
    for (const char c : column) text += c == '.' ? std::string{mark, '.', mark} : std::string(1, c);
    return text + mark;
  }

  // NULL unless the column holds a value of the kind. Text is compared byte for byte.
  std::string_view pattern(Kind kind) const {
    constexpr std::array kPostgres = {
        "{0}::text",
        "(CASE WHEN jsonb_typeof(to_jsonb({0})) = 'string' THEN to_jsonb({0}) #>> '{{}}' END)",
        "(CASE WHEN jsonb_typeof(to_jsonb({0})) = 'string' THEN substring(to_jsonb({0}) #>> '{{}}' "
        "FROM '^[^:]+:.+') END)",
        "(CASE WHEN jsonb_typeof(to_jsonb({0})) = 'number' THEN to_jsonb({0})::numeric END)",
        "(CASE WHEN jsonb_typeof(to_jsonb({0})) = 'boolean' THEN to_jsonb({0})::boolean END)",
        "(CASE WHEN jsonb_typeof(to_jsonb({0})) = 'array' AND NOT jsonb_path_exists(to_jsonb({0}), "
        "'strict $[*] ? (@.type() != \"string\")', silent => true) THEN to_jsonb({0}) END)"};
    constexpr std::array kSqlite = {
        "CAST({0} AS TEXT)", "(CASE WHEN typeof({0}) = 'text' THEN {0} END)",
        "(CASE WHEN instr({0}, ':') BETWEEN 2 AND length({0}) - 1 THEN {0} END)",
        "(CASE WHEN typeof({0}) IN ('integer', 'real') THEN {0} END)",
        "(CASE WHEN typeof({0}) = 'integer' AND {0} IN (0, 1) THEN {0} END)",
        // json_each has columns named `key`, `value`, `type` and so on, which must not hide the
        // row's.
        "(CASE WHEN json_valid({0}) THEN (SELECT CASE WHEN json_type(ambit_list) = 'array' THEN "
        "(SELECT CASE WHEN total(type != 'text') = 0 THEN json_group_array(value) END FROM "
        "json_each(ambit_list)) END FROM (SELECT {0} AS ambit_list)) END)"};
    return (postgres_ ? kPostgres : kSqlite).at(static_cast<std::size_t>(kind));
  }

  void write_term(const Term& term) {
    const std::string value = fmt::format(fmt::runtime(pattern(term.kind)), quoted(term.column));
    if (term.prefix.empty()) return put(value);
    put("(");
    bind(term.prefix);
    put(fmt::format(" || NULLIF({}, ''))", value));
  }

  void write_collation(Kind kind, bool ordering) {
    if (kind > Kind::kRef) return;
    // PostgreSQL's usual collations already tell all texts apart, and "C" would cost the index.
    if (!postgres_ || ordering) put(postgres_ ? " COLLATE \"C\"" : " COLLATE BINARY");
  }

  void write_list(const Filter& filter) {
    if (filter.values.size() > kShortList ||
        (filter.values.size() > 1 && sql_.parameters.size() > kFewParameters)) {
      put(postgres_ ? "(SELECT jsonb_array_elements_text(" : "(SELECT value FROM json_each(");
      bind(filter.values);
      put(postgres_ && filter.term.kind == Kind::kNumber ? ")::numeric)" : "))");
      return;
    }
    for (const Value& value : filter.values) {
      put(&value == filter.values.data() ? "(" : ", ");
      bind(value);
    }
    put(")");
  }

  void write_in(const Filter& filter) {
    // The bare column can use an index. The cast after it keeps `7` from matching `007`.
    if (!postgres_ && filter.op == Op::kIn && filter.term.kind == Kind::kId) {
      put(quoted(filter.term.column) + " IN ");
      write_list(with_integers(filter));
      put(" AND ");
    }
    write_term(filter.term);
    write_collation(filter.term.kind, false);
    put(filter.op == Op::kIn ? " IN " : " NOT IN ");
    write_list(filter);
  }

  void write_other(const Filter& filter) {
    filter.other ? write_term(*filter.other) : bind(filter.values.at(0));
  }

  void write_comparison(const Filter& filter) {
    constexpr std::array kSigns = {" = ", " <> ", " < ", " <= ", " > ", " >= "};
    write_term(filter.term);
    write_collation(filter.term.kind, filter.op >= Op::kLess);
    put(kSigns.at(static_cast<std::size_t>(filter.op) - static_cast<std::size_t>(Op::kEqual)));
    const bool respell = !postgres_ && filter.term.kind == Kind::kList && !filter.other;
    if (respell) put("(SELECT json_group_array(value) FROM json_each(");
    write_other(filter);
    if (respell) put("))");
  }

  void write_contains(const Filter& filter) {
    const bool wanted = filter.op == Op::kContains;
    if (postgres_) {
      put(wanted ? "(" : "NOT (");
      write_term(filter.term);
      put(" @> to_jsonb(");
      write_other(filter);
      return put("))");
    }
    put("SELECT ambit_items IS NOT NULL AND ambit_item IS NOT NULL AND ambit_item COLLATE BINARY");
    put(wanted ? " IN " : " NOT IN ");
    put("(SELECT value FROM json_each(ambit_items)) FROM (SELECT ");
    write_term(filter.term);
    put(" AS ambit_items, ");
    write_other(filter);
    put(" AS ambit_item)");
  }

  bool postgres_;
  std::size_t first_parameter_;
  Sql sql_;
};

}  // namespace

Sql to_sql(const Filter& filter, Dialect dialect, std::size_t first_parameter) {
  Writer writer(dialect, first_parameter);
  writer.write(filter);
  return std::move(writer).finish();
}

}  // namespace ambit
