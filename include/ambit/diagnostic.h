#pragma once

#include <cstdint>
#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

namespace ambit {

enum class Severity : std::uint8_t { kError, kWarning };

// One thing that is wrong with a document. Control characters in quoted input are escaped.
struct Diagnostic {
  Severity severity = Severity::kError;
  std::string file{};
  // Counted from 1; 0 if it is about the whole file.
  std::uint32_t line = 0;
  std::uint32_t column = 0;
  std::string message{};
  // What to do about it.
  std::string help{};

  // `file:line:column: message`, then the help on a line of its own.
  std::string to_string() const;
};

// Documents are not valid. `what()` is every diagnostic, ready to print.
class LoadError : public std::runtime_error {
 public:
  explicit LoadError(std::vector<Diagnostic> diagnostics);

  // Errors and warnings, in the order of the files and their lines.
  const std::vector<Diagnostic>& diagnostics() const noexcept { return *diagnostics_; }

 private:
  std::shared_ptr<const std::vector<Diagnostic>> diagnostics_;
};

}  // namespace ambit
