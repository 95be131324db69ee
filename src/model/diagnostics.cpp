#include "model/diagnostics.h"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <tuple>

#include "ambit/limits.h"
#include "model/text.h"

namespace ambit {
namespace {

std::string join_lines(const std::vector<Diagnostic>& diagnostics) {
  std::string text;
  for (const Diagnostic& diagnostic : diagnostics) {
    if (!text.empty()) text += '\n';
    text += diagnostic.to_string();
  }
  return text;
}

bool has_word(std::string_view text, std::string_view word) {
  const auto in_word = [&](std::size_t i) {
    return i < text.size() && (std::isalnum(static_cast<unsigned char>(text[i])) != 0 ||
                               text[i] == '_' || text[i] == '-');
  };
  for (std::size_t at = 0; !word.empty(); ++at) {
    at = text.find(word, at);
    if (at == std::string_view::npos) break;
    if (!in_word(at - 1) && !in_word(at + word.size())) return true;
  }
  return false;
}

}  // namespace

std::string Diagnostic::to_string() const {
  std::string place = model::printable(file);
  if (line > 0) place += fmt::format(":{}:{}", line, column);
  if (!place.empty()) place += ": ";
  return fmt::format("{}{}{}\n  help: {}", place, severity == Severity::kWarning ? "warning: " : "",
                     message, help);
}

LoadError::LoadError(std::vector<Diagnostic> diagnostics)
    : std::runtime_error(join_lines(diagnostics)),
      diagnostics_(std::make_shared<const std::vector<Diagnostic>>(std::move(diagnostics))) {}

namespace model {

std::uint32_t Diagnostics::add_file(std::string name) {
  files_.push_back(std::move(name));
  return static_cast<std::uint32_t>(files_.size() - 1);
}

void Diagnostics::error(Position at, std::string message, std::string help) {
  if (++errors_ > limits::kDiagnostics) return;
  entries_.push_back({at, Severity::kError, std::move(message), std::move(help)});
}

void Diagnostics::warning(Position at, std::string message, std::string help) {
  if (++warnings_ > limits::kDiagnostics) return;
  entries_.push_back({at, Severity::kWarning, std::move(message), std::move(help)});
}

void Diagnostics::conflict(Position at, std::string message, std::string help) {
  ++conflicts_;
  error(at, std::move(message), std::move(help));
}

void Diagnostics::duplicate(std::string_view what, Position a, Position b) {
  error(std::max(a, b), fmt::format("{} is a duplicate", what),
        fmt::format("it also stands at {}; keep one of the two", where(std::min(a, b))));
}

void Diagnostics::set_aside(std::string_view unreadable) {
  unreadable_.append(unreadable).push_back('\n');
}

void Diagnostics::undefined(const Text& name, std::string message, std::string help) {
  if (failed() && afford(1 + unreadable_.size() / 64) && has_word(unreadable_, name.value)) return;
  error(name.at, std::move(message), std::move(help));
}

bool Diagnostics::afford(std::size_t steps) {
  const bool any_left = steps_left_ > 0;
  steps_left_ -= std::min(steps, steps_left_);
  return any_left;
}

std::string Diagnostics::where(Position at) const {
  const std::string file = printable(files_.at(at.file));
  return at.line == 0 ? file : fmt::format("{}:{}", file, at.line);
}

std::vector<Diagnostic> Diagnostics::sorted() const {
  std::vector<Entry> entries = entries_;
  // A YAML alias repeats its anchor's faults.
  const auto key = [](const Entry& entry) { return std::tie(entry.at, entry.message); };
  std::ranges::sort(entries, {}, key);
  const auto repeats = std::ranges::unique(entries, {}, key);
  entries.erase(repeats.begin(), repeats.end());

  std::vector<Diagnostic> diagnostics;
  diagnostics.reserve(entries.size());
  for (Entry& entry : entries) {
    diagnostics.push_back({entry.severity, files_.at(entry.at.file), entry.at.line, entry.at.column,
                           std::move(entry.message), std::move(entry.help)});
  }
  const auto count_rest = [&](Severity severity, std::size_t count, std::string_view noun) {
    if (count <= limits::kDiagnostics) return;
    diagnostics.push_back(
        {.severity = severity,
         .message = fmt::format("{} more {} are not listed", count - limits::kDiagnostics, noun),
         .help = "fix those above and run again"});
  };
  count_rest(Severity::kError, errors_, "errors");
  count_rest(Severity::kWarning, warnings_, "warnings");
  return diagnostics;
}

}  // namespace model
}  // namespace ambit
