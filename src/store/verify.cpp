#include "store/verify.h"

#include <fmt/format.h>

#include <algorithm>
#include <unordered_map>

#include "model/text.h"
#include "store/log.h"

namespace ambit::store {
namespace {

constexpr std::uint64_t kRowsPerReport = 4096;

std::string name_of(model::RecordKind kind, std::string_view key) {
  return std::string(1, static_cast<char>(kind)).append(key);
}

std::string describe(std::string_view name) {
  std::string key(name.substr(1));
  std::ranges::replace(key, '\t', ' ');
  return fmt::format("the {} {}", model::kind_name(static_cast<model::RecordKind>(name.front())),
                     model::quote(key));
}

class Verifier {
 public:
  Verifier(Reader& reader, const std::optional<Hash>& anchor, const Progress& progress)
      : reader_(reader), awaited_(anchor), progress_(progress) {}

  Verdict run() {
    try {
      verdict_.head = reader_.head();
      report("Checking the file", 0, 0);
      for (const std::string& damage : reader_.damage())
        fault("the file is damaged: " + model::printable(damage));
      check_log();
      check_head();
      check_records();
    } catch (const Error& error) {
      fault(error.what());
    }
    return std::move(verdict_);
  }

 private:
  struct Expected {
    std::string json;
    std::uint64_t born = 0;
  };

  void fault(std::string text) {
    if (++verdict_.fault_count <= kListedFaults) verdict_.faults.push_back(std::move(text));
  }

  void report(std::string_view stage, std::uint64_t done, std::uint64_t total) const {
    if (progress_ && done % kRowsPerReport == 0) progress_(stage, done, total);
  }

  void check_log() {
    // A number that was tampered with may be huge, so the faults end the walk too.
    const std::uint64_t last = std::max(verdict_.head.last.entry, reader_.highest_entry());
    if (awaited_ == Hash()) awaited_.reset();
    for (std::uint64_t number = 1; number <= last; ++number) {
      if (verdict_.fault_count >= kListedFaults) throw Error("the rest was not checked");
      if (const std::optional<Entry> entry = reader_.entry(number)) {
        check_entry(*entry);
      } else {
        fault(fmt::format("entry {} is missing", number));
      }
    }
    if (awaited_) {
      fault(fmt::format("no entry has the hash {}: the log was cut, rewritten or restored since",
                        to_hex(*awaited_)));
    }
  }

  void check_entry(const Entry& entry) {
    const std::uint64_t number = entry.link.entry;
    EntryHasher hasher(derived_.last.hash, entry);
    ScopeSpans spans;
    reader_.lines(entry.lines, [&](const Line& line) {
      report("Checking the log", line.number, verdict_.head.last_line);
      hasher.add(line);
      spans.add(line);
      if (line.kind) replay(line, number);
      return true;
    });
    // After a gap there is no hash to start from.
    if (derived_.last.entry + 1 == number) {
      if (hasher.finish() != entry.link.hash || entry.lines.first != derived_.last_line + 1) {
        fault(fmt::format("entry {} does not match its hash: it was edited", number));
      } else if (entry.time < derived_.time) {
        fault(fmt::format("entry {} is older than the one before it", number));
      } else if (number <= verdict_.head.indexed) {
        check_index(number, spans);
      }
    }
    if (awaited_ == entry.link.hash) awaited_.reset();
    derived_.last = entry.link;
    if (entry.is_change()) derived_.change = entry.link;
    derived_.last_line = entry.lines.last;
    derived_.time = entry.time;
  }

  // A row too many hides nothing, since readers go by the lines' own scopes.
  void check_index(std::uint64_t number, const ScopeSpans& spans) {
    for (const auto& [scope, list] : spans.by_scope) {
      if (reader_.lines_of(scope, number) == list) continue;
      fault(fmt::format("the index hides entry {} from {}", number, model::quote(scope)));
    }
  }

  void replay(const Line& line, std::uint64_t entry) {
    std::string name = name_of(*line.kind, line.key);
    if (line.after.empty()) {
      expected_.erase(name);
    } else {
      expected_.try_emplace(std::move(name), Expected{{}, entry}).first->second.json = line.after;
    }
  }

  void check_head() {
    const Head& head = verdict_.head;
    if (derived_.last.entry < head.last.entry || reader_.highest_line() > derived_.last_line) {
      return fault(fmt::format("the log ends at entry {}: its tail was cut", derived_.last.entry));
    }
    derived_.indexed = std::min(head.indexed, head.last.entry);
    derived_.checksum = head.checksum;
    if (derived_ != head) fault("the head is not that of the log's last entry");
  }

  void check_records() {
    const std::size_t total = expected_.size();
    const std::size_t earlier_faults = verdict_.fault_count;
    std::uint64_t checksum = 0;
    reader_.records([&](const Record& record) {
      report("Checking the records", verdict_.records++, total);
      checksum += checksum_of(record.kind, record.key, record.json);
      const std::string name = name_of(record.kind, record.key);
      const auto found = expected_.extract(name);
      if (!found) return fault(describe(name) + " is stored, but not by the log");
      if (found.mapped().json != record.json || found.mapped().born != record.born)
        fault(describe(name) + " differs from the log");
    });
    for (const auto& missing : expected_)
      fault(describe(missing.first) + " is in the log, but is not stored");
    if (verdict_.fault_count == earlier_faults && checksum != verdict_.head.checksum)
      fault("the head's checksum is not that of the records");
  }

  Reader& reader_;
  // The anchor, until it is met.
  std::optional<Hash> awaited_;
  const Progress& progress_;
  Verdict verdict_;
  // What the entries so far make of the head and the records.
  Head derived_;
  std::unordered_map<std::string, Expected> expected_;
};

}  // namespace

Verdict verify(Reader& reader, const std::optional<Hash>& anchor, const Progress& progress) {
  return Verifier(reader, anchor, progress).run();
}

}  // namespace ambit::store
