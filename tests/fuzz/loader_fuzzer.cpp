#include <algorithm>
#include <string>

#include "documents/suite.h"
#include "documents/test_runner.h"
#include "engine/state.h"
#include "fuzz_target.h"
#include "model/text.h"

namespace {

using ambit::engine::EntityId;

void check_diagnostics(const std::vector<ambit::Diagnostic>& diagnostics) {
  for (const ambit::Diagnostic& diagnostic : diagnostics) {
    require(!diagnostic.message.empty() && !diagnostic.help.empty(), "a diagnostic has help");
    const std::string text = diagnostic.message + diagnostic.help;
    require(ambit::model::printable(text) == text, "a diagnostic is safe to print");
  }
}

void check_queries_agree(const ambit::Snapshot& snapshot) {
  const ambit::engine::State& state = snapshot.state();
  const auto count = static_cast<EntityId>(std::min<std::size_t>(state.entities.size(), 12));
  const ambit::Circumstances given{.time = ambit::Time()};
  for (EntityId pair = 0; pair < count * count; ++pair) {
    const ambit::Ref subject = state.ref(pair / count);
    const ambit::Ref resource = state.ref(pair % count);
    const bool allowed = snapshot.check({subject, "read", resource, given}).allowed();
    const ambit::Listing list = snapshot.list({subject, "read", resource.type, given});
    require(allowed == (std::ranges::count(list.ids, resource.id) == 1), "list agrees with check");
    if (!state.type_of(pair / count).principal) continue;
    const ambit::Listing who = snapshot.who({subject.type, "read", resource, given});
    require(allowed == (std::ranges::count(who.ids, subject.id) == 1), "who agrees with check");
  }
}

}  // namespace

int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string bytes(reinterpret_cast<const char*>(data), size);
  for (const char* name : {"input.yaml", "input.json", "input.jsonl"}) {
    try {
      const ambit::documents::Suite suite = ambit::documents::load_suite({{name, bytes}}, {});
      check_diagnostics(suite.loaded.warnings);
      check_queries_agree(suite.loaded.snapshot);
      for (const auto& test : suite.tests) ambit::documents::run_test(suite.loaded.snapshot, test);
    } catch (const ambit::LoadError& error) {
      require(!error.diagnostics().empty(), "a refusal says why");
      check_diagnostics(error.diagnostics());
    }
  }
  return 0;
}
