// The one way from a route to the write path. It makes no judgement: the plan makes them all.
#pragma once

#include <initializer_list>
#include <string>
#include <string_view>
#include <utility>

#include "http/json_reader.h"
#include "http/route.h"
#include "http/target.h"

namespace ambit::http {

// Makes the change that is the request's body.
Response make_change(const Call& call, const admin::Caller& caller);

// The same for a body of CSV.
Response import_table(const Call& call);

// A change that a plain route builds. Its faults name their fields from the record on.
class Draft {
 public:
  // Takes `dry_run`, `if_revision` and `cascade` from the query, which must outlive it.
  Draft(const Call& call, const Query& query) : call_(call), query_(query) {}

  // Each at most once. `part` is as in `entities`, and `json` is its list or map.
  Draft& put(std::string_view part, std::string_view json);
  Draft& remove(std::string_view part, std::string_view json);
  Response make() const;

 private:
  const Call& call_;
  const Query& query_;
  std::string put_ = "{}";
  std::string remove_ = "{}";
};

// The request's body, as a record or a change. Throws Refusal.
JsonObject read_record(const Call& call);

// Fields whose values the path gives.
using FixedFields = std::initializer_list<std::pair<std::string_view, std::string_view>>;

// The record's JSON without those fields. It may repeat one, but not contradict it.
std::string without_fields(JsonObject record, FixedFields fixed);
// The same, and then with them.
std::string with_fields(JsonObject record, FixedFields fixed);

inline std::string list_of(std::string_view json) { return std::string("[").append(json) + "]"; }

}  // namespace ambit::http
