// Cells as values, in the conventions that the options state or the file's other cells show.
#pragma once

#include <bitset>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "documents/csv/cell.h"
#include "documents/csv/dates.h"
#include "documents/csv/reader.h"
#include "documents/csv/refs.h"

namespace ambit::documents::csv {

// Options, checked. Throws std::invalid_argument.
struct Settings {
  enum class Blank : std::uint8_t { kUnstated, kKeep, kClear };

  explicit Settings(const Options& options);

  std::optional<char> separator;
  std::optional<DateOrder> dates;
  std::optional<std::chrono::minutes> offset;
  std::optional<char> decimal;
  Blank blank = Blank::kUnstated;
  bool verbatim;
};

// After an error, a reading gives a default, and `errors` has grown.
class Values {
 public:
  Values(const Settings& settings, char separator, KnownRefs known, model::Diagnostics& diagnostics)
      : settings_(settings),
        separator_(separator),
        known_(std::move(known)),
        diagnostics_(diagnostics) {}

  // Show it every such cell before reading any.
  void survey_number(const Cell& cell);
  void survey_time(const Cell& cell);

  model::Text text(const Cell& cell);
  // The text, or the ref of the known entity that it spells with other accents.
  model::Text ref(const Cell& cell);
  std::vector<model::Text> texts(const Cell& cell, bool of_refs = false);
  bool flag(const Cell& cell);
  // Nothing for `never`.
  std::optional<Time> time(const Cell& cell);
  Value value(const Cell& cell, model::Kind kind);

  std::size_t errors() const { return errors_; }
  void error(model::Position at, std::string message, std::string help);
  // Of several with one message, `finish` reports the first, and how many there were.
  void warn_once(model::Position at, const std::string& message, const std::string& help);
  void finish();

 private:
  struct Warning {
    model::Position at;
    std::string help;
    std::size_t count = 0;
  };

  Value::Number number(const Cell& cell);
  void refuse_time(const Cell& cell, const WrittenTime& written);

  const Settings& settings_;
  char separator_;
  KnownRefs known_;
  model::Diagnostics& diagnostics_;
  // Some cell reads only in this way.
  bool seen_point_ = false;
  bool seen_comma_ = false;
  // By DateOrder: some cell does not read in it.
  std::bitset<4> ruled_out_;
  std::size_t errors_ = 0;
  std::map<std::string, Warning> warnings_;
};

}  // namespace ambit::documents::csv
