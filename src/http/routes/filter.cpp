#include "ambit/limits.h"
#include "documents/mapping.h"
#include "http/asking.h"
#include "http/evaluation_reader.h"
#include "http/routes/routes.h"
#include "http/staff_watch.h"

namespace ambit::http {
namespace {

using Side = EvaluationReader::Side;

std::size_t read_first_parameter(JsonObject body) {
  const std::optional<Json> given = find_member(body, "first_parameter");
  const std::size_t first = given ? as_count(*given, {"", "first_parameter"}) : 1;
  if (first >= 1 && first <= limits::kSqlParameters) return first;
  throw Refusal(
      Status::kBadRequest, "invalid_field",
      "`first_parameter` must be from 1 to " + std::to_string(limits::kSqlParameters) + ".");
}

Response filter(const Call& call) try {
  const JsonObject body = read_json_body(call.request.body);
  EvaluationReader reader(body, {Side::kEntity, true, Side::kType});
  const ambit::Request asked = reader.single();
  const Field field{"", "mapping"};
  const Mapping mapping =
      documents::read_mapping(as_properties(require_member(body, field), field).properties);
  std::optional<Dialect> dialect;
  if (const auto name = find_member(body, "dialect"))
    dialect = documents::read_dialect(as_text(*name, {"", "dialect"}, limits::kNameBytes));
  const std::size_t first_parameter = read_first_parameter(body);
  refuse_as_of(body);
  if (call.watch) call.watch->note_subject(asked);
  const FilterQuery query{asked.subject, asked.action, asked.resource.type, mapping, asked.given};
  const Filter made = call.node
                          ? admin::CallerInquiry(call.snapshot, *call.caller, now()).filter(query)
                          : call.snapshot.filter(query);
  return {.body = documents::filter_json(made, dialect, first_parameter)};
} catch (const FilterError& error) {
  throw Refusal(Status::kBadRequest, "no_filter",
                std::string("No filter can be made: ") + error.what() + ".");
}

}  // namespace

std::vector<Route> filter_routes() {
  return {{"POST", "/v1/filter", Access::kCaller, Body::kJson, filter, Lane::kQueries}};
}

}  // namespace ambit::http
