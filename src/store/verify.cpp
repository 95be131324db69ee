#include "store/verify.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <unordered_map>

#include "model/text.h"
#include "store/columns.h"
#include "store/horizon.h"
#include "store/log.h"

namespace ambit::store {
namespace {

constexpr std::uint64_t kRowsPerReport = 4096;

std::string describe_record(std::string_view name) {
  std::string key(name.substr(1));
  std::ranges::replace(key, '\t', ' ');
  return fmt::format("the {} {}", model::kind_name(static_cast<model::RecordKind>(name.front())),
                     model::quote(key));
}

// Of records, as they come in the order of their names, with some put back as they once were.
class Digest {
 public:
  // By name. An empty one did not exist.
  using Earlier = std::map<std::string, std::string>;

  explicit Digest(Earlier earlier = {}) : earlier_(std::move(earlier)) {}

  void add(const std::string& name, std::string_view json) {
    while (!earlier_.empty() && earlier_.begin()->first < name) take_earlier();
    if (!earlier_.contains(name)) take(name, json);
  }

  Hash finish() {
    while (!earlier_.empty()) take_earlier();
    return sha_.finish();
  }

 private:
  void take(std::string_view name, std::string_view json) {
    if (!json.empty()) sha_.add(fmt::format("{} {} {}{}", name.size(), json.size(), name, json));
  }

  void take_earlier() {
    const auto first = earlier_.extract(earlier_.begin());
    take(first.key(), first.mapped());
  }

  Earlier earlier_;
  Sha256 sha_;
};

class Verifier {
 public:
  Verifier(Reader& reader, const std::optional<Anchor>& anchor, const Progress& progress)
      : reader_(reader), anchor_(anchor), progress_(progress) {}

  Verdict run() {
    try {
      verdict_.head = reader_.head();
      horizon_ = horizon_of(reader_);
      verdict_.pruned = horizon_.last.entry;
      derived_ = {horizon_.last, horizon_.change, horizon_.last_line, horizon_.time};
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
    // Of its JSON, to save memory. Nothing if it was deleted.
    std::optional<Hash> hash;
    // 0 if that was at or before the horizon.
    std::uint64_t born = 0;
  };

  bool is_pruned() const { return horizon_.last.entry > 0; }

  void fault(std::string text) {
    if (++verdict_.fault_count <= kListedFaults) verdict_.faults.push_back(std::move(text));
  }

  void report(std::string_view stage, std::uint64_t done, std::uint64_t total) const {
    if (progress_ && done % kRowsPerReport == 0) progress_(stage, done, total);
  }

  void check_log() {
    // A number that was tampered with may be huge, so the faults end the walk too.
    const std::uint64_t last = std::max(verdict_.head.last.entry, reader_.highest_entry());
    is_past_anchor_ = anchor_ && anchor_->head == horizon_.last.hash;
    for (std::uint64_t number = horizon_.last.entry + 1; number <= last; ++number) {
      if (verdict_.fault_count >= kListedFaults) throw Error("the rest was not checked");
      if (const std::optional<Entry> entry = reader_.entry(number)) {
        check_entry(*entry);
      } else {
        fault(fmt::format("entry {} is missing", number));
      }
    }
    if (anchor_ && !is_past_anchor_) {
      fault(fmt::format("no entry has the hash {}: the log was cut, rewritten{} or restored since",
                        to_hex(anchor_->head), is_pruned() ? ", pruned" : ""));
    }
    if (is_pruned() && last_pruning_ != describe(horizon_))
      fault("the log does not say that it was pruned to where it begins");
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
    if (entry.event == kPrunedEvent) note_pruning(entry);
    if (anchor_ && anchor_->head == entry.link.hash) is_past_anchor_ = true;
    derived_.last = entry.link;
    if (entry.is_change()) derived_.change = entry.link;
    derived_.last_line = entry.lines.last;
    derived_.time = entry.time;
  }

  void note_pruning(const Entry& entry) {
    last_pruning_ = entry.attempt;
    if (!is_past_anchor_ || anchor_->digest) return;
    fault(
        fmt::format("entry {} pruned the log, so the earlier head vouches for the records only "
                    "together with its digest",
                    entry.link.entry));
  }

  // A row too many hides nothing, since readers go by the lines' own scopes.
  void check_index(std::uint64_t number, const ScopeSpans& spans) {
    for (const auto& [scope, list] : spans.by_scope) {
      if (reader_.lines_of(scope, number) == list) continue;
      fault(fmt::format("the index hides entry {} from {}", number, model::quote(scope)));
    }
  }

  void replay(const Line& line, std::uint64_t entry) {
    std::string name = record_name(*line.kind, line.key);
    if (is_pruned() && line.number > horizon_.sealed_line)
      as_sealed_.try_emplace(name, line.before);
    if (is_past_anchor_ && anchor_->digest) as_anchored_.try_emplace(name, line.before);
    if (line.after.empty() && !is_pruned()) {
      expected_.erase(name);
      return;
    }
    Expected& expected = expected_[std::move(name)];
    expected.hash =
        line.after.empty() ? std::nullopt : std::optional(sha_.add(line.after).finish());
    if (line.before.empty()) expected.born = entry;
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
    Digest present;
    Digest sealed(std::move(as_sealed_));
    Digest anchored(std::move(as_anchored_));
    const bool has_digest = is_past_anchor_ && anchor_->digest;
    reader_.records([&](const Record& record) {
      report("Checking the records", verdict_.records++, is_pruned() ? 0 : total);
      checksum += checksum_of(record.kind, record.key, record.json);
      const std::string name = record_name(record.kind, record.key);
      present.add(name, record.json);
      if (is_pruned()) sealed.add(name, record.json);
      if (has_digest) anchored.add(name, record.json);
      check_record(name, record);
    });
    verdict_.digest = present.finish();
    for (const auto& [name, expected] : expected_) {
      if (expected.hash) fault(describe_record(name) + " is in the log, but is not stored");
    }
    if (is_pruned() && sealed.finish() != horizon_.seal)
      fault("the records from before the log begins are not those that were sealed");
    if (has_digest && anchored.finish() != anchor_->digest)
      fault("with the later entries undone, the records do not have the earlier digest");
    if (verdict_.fault_count == earlier_faults && checksum != verdict_.head.checksum)
      fault("the head's checksum is not that of the records");
  }

  void check_record(const std::string& name, const Record& record) {
    const auto found = expected_.extract(name);
    if (!found && !is_pruned())
      return fault(describe_record(name) + " is stored, but not by the log");
    const std::uint64_t born = found ? found.mapped().born : 0;
    if ((found && found.mapped().hash != sha_.add(record.json).finish()) ||
        (born == 0 ? record.born > horizon_.last.entry : record.born != born))
      fault(describe_record(name) + " differs from the log");
  }

  Reader& reader_;
  std::optional<Anchor> anchor_;
  bool is_past_anchor_ = false;
  const Progress& progress_;
  Verdict verdict_;
  // What the entries so far make of the head and the records.
  Head derived_;
  std::unordered_map<std::string, Expected> expected_;
  Horizon horizon_;
  Digest::Earlier as_sealed_;
  Digest::Earlier as_anchored_;
  Sha256 sha_;
  std::string last_pruning_;
};

}  // namespace

Verdict verify(Reader& reader, const std::optional<Anchor>& anchor, const Progress& progress) {
  return Verifier(reader, anchor, progress).run();
}

}  // namespace ambit::store
