// A request's path and query string. What reads them throws a Refusal that names what is wrong.
#pragma once

#include <cstddef>
#include <initializer_list>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "ambit/time.h"
#include "http/limits.h"
#include "http/message.h"

namespace ambit::http {

// Takes it from the front of `rest`, and drops the separator.
std::string_view take_until(char separator, std::string_view& rest) noexcept;

// The byte for which the text's first three stand, if they are an escape.
std::optional<unsigned char> escaped_byte(std::string_view text) noexcept;

// A `{name}` in the pattern takes one segment that is not empty.
bool path_matches(std::string_view pattern, std::string_view path) noexcept;

// The path's segments and the query's values, decoded. It leaves out those that are malformed.
std::vector<std::string> words_of(const Request& request);

class Query {
 public:
  // Refuses a name that is not among `names`, or comes twice: ignoring a misspelt `dry_run` would
  // make the change.
  Query(std::string_view query, std::initializer_list<std::string_view> names);

  // Takes any name: for a query that another program wrote.
  explicit Query(std::string_view query);

  // Nothing if it is absent. It views this object.
  std::optional<std::string_view> find(std::string_view name) const;
  std::string_view require(std::string_view name) const;
  // `true` or `false`.
  std::optional<bool> flag(std::string_view name) const;
  std::optional<std::size_t> count(std::string_view name) const;
  std::optional<Time> time(std::string_view name) const;
  // The index of the value among `words`.
  std::optional<std::size_t> choice(std::string_view name,
                                    std::initializer_list<std::string_view> words) const;
  // `limit`, which is at least 1 and is lowered to the most.
  std::size_t limit(PageSizes sizes) const;

  // Equal for queries that differ only in `cursor` and `limit`.
  std::string identity() const;

 private:
  std::map<std::string, std::string, std::less<>> values_;
};

}  // namespace ambit::http
