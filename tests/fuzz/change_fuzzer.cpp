#include <string>
#include <vector>

#include "documents/change_reader.h"
#include "fuzz_target.h"
#include "model/record_text.h"
#include "model/text.h"

namespace {

using ambit::documents::ChangeFault;
using ambit::documents::locate_faults;
using ambit::documents::read_change;
using ambit::model::RecordKind;

// Where a later judgement of the change would be shown, if it pointed at this text.
std::string path_of(const std::string& json, ambit::model::Change change,
                    const ambit::model::Text& text) {
  change.diagnostics.error(text.at, "a fault", "a help");
  return locate_faults(json, change.diagnostics.sorted()).back().path;
}

template <typename Puts>
void check_written_form(const Puts& puts, RecordKind kind) {
  for (const auto& put : puts) {
    const std::string document = document_of(kind, key_of(put.record), to_json(put.record));
    try {
      read_change(R"({"put":)" + document + "}");
    } catch (const ambit::LoadError&) {
      require(false, "a record that was read can be written and read again");
    }
  }
}

void check_change(const std::string& json, const ambit::model::Change& change) {
  check_written_form(change.put.grants, RecordKind::kGrant);
  check_written_form(change.put.rules, RecordKind::kRule);
  if (!change.put.entities.empty()) {
    const auto& last = change.put.entities.back();
    require(last.given.has("id"), "an entity's id is among its given fields");
    require(path_of(json, change, last.record.id) ==
                "put.entities[" + std::to_string(change.put.entities.size() - 1) + "].id",
            "a position leads back to its field");
  }
  if (!change.remove.entities.empty()) {
    require(path_of(json, change, change.remove.entities.front()) == "delete.entities[0]",
            "a position leads back to its item");
  }
}

}  // namespace

int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string json(reinterpret_cast<const char*>(data), size);
  try {
    check_change(json, read_change(json));
  } catch (const ambit::LoadError& error) {
    const std::vector<ChangeFault> faults = locate_faults(json, error.diagnostics());
    require(!faults.empty(), "a refusal says why");
    for (const ChangeFault& fault : faults) {
      const std::string text = fault.to_string();
      require(!fault.message.empty() && !fault.help.empty(), "a fault has help");
      require(ambit::model::printable(text) == text, "a fault is safe to print");
    }
  }
  return 0;
}
