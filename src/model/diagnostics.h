#pragma once

#include <compare>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "ambit/diagnostic.h"

namespace ambit::model {

// A place in a document. `file` comes from Diagnostics::add_file.
struct Position {
  std::uint32_t file = 0;
  std::uint32_t line = 0;
  std::uint32_t column = 0;

  auto operator<=>(const Position&) const = default;
};

// Text from a document, and where it stood.
struct Text {
  std::string value{};
  Position at{};
};

// Collects all that is wrong with one load, so that nobody fixes errors one run at a time.
class Diagnostics {
 public:
  std::uint32_t add_file(std::string name);

  void error(Position at, std::string message, std::string help);
  void warning(Position at, std::string message, std::string help);
  // An error that lies in what is stored, not in what was asked.
  void conflict(Position at, std::string message, std::string help);
  // `what` is defined at both places.
  void duplicate(std::string_view what, Position a, Position b);

  // Keeps text that an error made unreadable. A name in it may be defined there, so
  // `undefined` says nothing of that name: the real error is not buried under its echoes.
  void set_aside(std::string_view unreadable);
  void undefined(const Text& name, std::string message, std::string help);

  // Takes `steps` from the work that one load may spend on better messages. False once it is gone.
  bool afford(std::size_t steps);

  // For a reader who may not see every record: suggestions then name no entity or custom role.
  void be_discreet() { discreet_ = true; }
  bool may_name_others() const { return !discreet_; }

  bool failed() const { return errors_ > 0; }
  bool has_only_conflicts() const { return conflicts_ == errors_; }
  // `file:line`, or the file alone.
  std::string where(Position at) const;
  // In the order of the files and their lines.
  std::vector<Diagnostic> sorted() const;

 private:
  struct Entry {
    Position at;
    Severity severity;
    std::string message;
    std::string help;
  };

  std::vector<std::string> files_;
  std::vector<Entry> entries_;
  std::size_t errors_ = 0;
  std::size_t conflicts_ = 0;
  std::size_t warnings_ = 0;
  bool discreet_ = false;
  std::string unreadable_;
  std::size_t steps_left_ = 20'000'000;
};

}  // namespace ambit::model
