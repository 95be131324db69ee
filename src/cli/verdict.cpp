#include "cli/verdict.h"

#include <fmt/format.h>

#include "cli/output.h"
#include "service/revision.h"

namespace ambit::cli {

Properties to_properties(const store::Head& head) {
  return {{"entries", head.last.entry},
          {"head", store::to_hex(head.last.hash)},
          {"revision", service::revision_of(head.change)}};
}

Properties to_properties(const store::Verdict& verdict) {
  Properties fields = to_properties(verdict.head);
  fields.set("valid", verdict.fault_count == 0);
  fields.set("records", verdict.records);
  fields.set("digest", store::to_hex(verdict.digest));
  fields.set("first_entry", verdict.pruned + 1);
  fields.set("fault_count", verdict.fault_count);
  fields.set("faults", Value::List(verdict.faults.begin(), verdict.faults.end()));
  return fields;
}

std::string describe(const store::Head& head) {
  return fmt::format("{}; the head is {}", count_of(head.last.entry, "entry", "entries"),
                     store::to_hex(head.last.hash));
}

std::string list_faults(const store::Verdict& verdict) {
  std::string text;
  for (const std::string& fault : verdict.faults) text.append(fault).push_back('\n');
  if (verdict.fault_count > verdict.faults.size())
    text += fmt::format("and {} more\n", verdict.fault_count - verdict.faults.size());
  return text;
}

}  // namespace ambit::cli
