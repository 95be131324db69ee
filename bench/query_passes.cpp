#include <fmt/format.h>

#include <fstream>
#include <sstream>
#include <stdexcept>

#include "passes.h"

namespace ambit::bench {
namespace {

// A line of queries.tsv: the kind, whom or what it is about, and the ids that it must give.
struct Expected {
  std::string ref;
  std::vector<std::string> ids;
};
using Lines = std::vector<Expected>;

Listing ask(const Snapshot& snapshot, std::string_view kind, const Expected& line) {
  if (kind == "who") return snapshot.who({"user", "read", line.ref});
  ListQuery query{line.ref, "read", "device"};
  if (kind != "whole_list") query.page.limit = 100;
  return snapshot.list(query);
}

}  // namespace

Passes query_passes(const Workload& workload) {
  std::map<std::string, Lines> kinds;
  std::ifstream table(workload.folder / "queries.tsv");
  for (std::string text; std::getline(table, text);) {
    std::istringstream words(text);
    std::string kind;
    words >> kind;
    Expected& line = kinds[kind].emplace_back();
    words >> line.ref;
    for (std::string id; words >> id;) line.ids.push_back(id);
  }
  Passes passes;
  for (auto& named : kinds) {
    const std::string& kind = named.first;
    for (const Expected& line : named.second) {
      if (ask(workload.snapshot, kind, line).ids != line.ids)
        throw std::runtime_error(fmt::format("{} is wrong for {}", kind, line.ref));
    }
    // Comparing every id takes as long as listing it, so the timed passes compare only the counts.
    passes[kind] = [&workload, kind, lines = std::move(named.second)] {
      std::size_t results = 0;
      for (const Expected& line : lines) {
        if (ask(workload.snapshot, kind, line).ids.size() != line.ids.size())
          throw std::runtime_error(kind + " changed its answer");
        results += line.ids.size();
      }
      return kind == "whole_list" ? results : lines.size();
    };
  }
  return passes;
}

}  // namespace ambit::bench
