#include <fmt/format.h>
#include <yaml.h>

#include <algorithm>
#include <map>
#include <new>

#include "ambit/limits.h"
#include "documents/locator.h"
#include "documents/node.h"
#include "documents/syntax_fault.h"
#include "documents/yaml_scalar.h"
#include "model/suggestion.h"
#include "model/text.h"

namespace ambit::documents {
namespace {

using model::quote;

std::string_view view(const yaml_char_t* text) {
  return text ? reinterpret_cast<const char*>(text) : "";
}

const char* help_for(std::string_view problem, std::string_view line) {
  const auto has = [](std::string_view text, std::string_view part) {
    return text.find(part) != std::string_view::npos;
  };
  if (has(problem, "tab") || has(line, "\t")) return "indent with spaces, not tabs";
  if (line.starts_with("```")) return "remove the Markdown fence";
  if (has(line, "when:")) return "put the whole condition in single quotes, and check the brackets";
  if (has(problem, "alphabetic or numeric"))
    return "write `all` for every type or action; put other text that starts with `*` or `&` in "
           "quotes";
  if (has(problem, "expected ',' or")) {
    return "close the bracket or add the comma; a ref has no space after its colon; put text that "
           "holds `, [ ] { }` in quotes";
  }
  if (has(problem, "end of stream") || has(problem, "document indicator")) return "close the quote";
  if (has(problem, "mapping values"))
    return "check the indentation; put text that holds `: ` in quotes";
  if (has(problem, "<document start>")) {
    return "separate documents with `---`; a JSON Lines file needs a name that ends in `.jsonl`";
  }
  if (has(problem, "expected ':'")) return "write `key: value`, with a space after the colon";
  return "check the indentation, brackets and quotes here and on the line before";
}

// libyaml's events. It is used in place of its loader, which has no limits.
class Events {
 public:
  Events(const std::string& text, std::uint32_t file) : text_(text), file_(file) {
    if (yaml_parser_initialize(&parser_) == 0) throw std::bad_alloc();
    yaml_parser_set_encoding(&parser_, YAML_UTF8_ENCODING);
    yaml_parser_set_input_string(&parser_, reinterpret_cast<const unsigned char*>(text.data()),
                                 text.size());
  }
  Events(const Events&) = delete;
  Events& operator=(const Events&) = delete;
  ~Events() {
    yaml_event_delete(&event_);
    yaml_parser_delete(&parser_);
  }

  const yaml_event_t& current() const { return event_; }
  model::Position at() const { return position(event_.start_mark); }

  yaml_event_type_t advance() {
    yaml_event_delete(&event_);
    if (yaml_parser_parse(&parser_, &event_) == 0) fail();
    return event_.type;
  }

 private:
  model::Position position(const yaml_mark_t& mark) const {
    return {file_, static_cast<std::uint32_t>(mark.line + 1),
            static_cast<std::uint32_t>(mark.column + 1)};
  }

  std::string_view line(std::size_t number) const {
    std::string_view rest = text_;
    for (; number > 0 && !rest.empty(); --number) {
      rest.remove_prefix(std::min(rest.find('\n'), rest.size() - 1) + 1);
    }
    return rest.substr(0, rest.find('\n'));
  }

  [[noreturn]] void fail() const {
    if (parser_.error == YAML_MEMORY_ERROR || !parser_.problem) throw std::bad_alloc();
    std::string message = fmt::format("this is not valid YAML: {}", parser_.problem);
    if (parser_.error == YAML_READER_ERROR) {
      throw SyntaxFault(Locator(text_, {file_, 1, 1}).at(parser_.problem_offset), message,
                        "remove the character");
    }
    if (parser_.context) {
      message += fmt::format(", {} from line {}", parser_.context, parser_.context_mark.line + 1);
    }
    throw SyntaxFault(position(parser_.problem_mark), message,
                      help_for(parser_.problem, line(parser_.problem_mark.line)));
  }

  const std::string& text_;
  std::uint32_t file_;
  yaml_parser_t parser_{};
  yaml_event_t event_{};
};

class Composer {
 public:
  explicit Composer(Events& events) : events_(events) {}

  Node document() {
    anchors_.clear();
    values_ = 0;
    events_.advance();
    return node(0);
  }

 private:
  // The node that starts at the current event, inside `depth` others.
  Node node(std::size_t depth) {
    const yaml_event_t& event = events_.current();
    Node made{.at = events_.at()};
    std::string anchor;
    if (event.type == YAML_ALIAS_EVENT)
      return alias(std::string(view(event.data.alias.anchor)), depth);
    if (event.type == YAML_SCALAR_EVENT) {
      check_size(made.at, depth, ++values_);
      const auto& scalar = event.data.scalar;
      anchor = view(scalar.anchor);
      made.text.assign(reinterpret_cast<const char*>(scalar.value), scalar.length);
      const bool plain = scalar.style == YAML_PLAIN_SCALAR_STYLE && !is_tagged(scalar.tag, "str");
      made.kind = plain ? plain_scalar_kind(made.text) : Node::Kind::kString;
    } else {
      check_size(made.at, depth + 1, ++values_);
      const bool map = event.type == YAML_MAPPING_START_EVENT;
      anchor = view(map ? event.data.mapping_start.anchor : event.data.sequence_start.anchor);
      is_tagged(map ? event.data.mapping_start.tag : event.data.sequence_start.tag,
                map ? "map" : "seq");
      made.kind = map ? Node::Kind::kMap : Node::Kind::kList;
      const yaml_event_type_t end = map ? YAML_MAPPING_END_EVENT : YAML_SEQUENCE_END_EVENT;
      while (events_.advance() != end) made.children.push_back(node(depth + 1));
    }
    if (!anchor.empty()) {
      charge(made, made.at, depth);
      anchors_.insert_or_assign(std::move(anchor), made);
    }
    return made;
  }

  // Refuses any other tag: YAML would take the `!` out of `when: !context.x` without a word.
  bool is_tagged(const yaml_char_t* tag, std::string_view expected) const {
    if (!tag) return false;
    if (view(tag) == fmt::format("tag:yaml.org,2002:{}", expected)) return true;
    throw SyntaxFault(events_.at(), fmt::format("YAML reads {} as a tag", quote(view(tag))),
                      "put text that starts with `!` in quotes; tags are not supported");
  }

  Node alias(const std::string& name, std::size_t depth) {
    const auto found = anchors_.find(name);
    if (found == anchors_.end()) {
      model::Suggestion suggestion(name);
      for (const auto& anchor : anchors_) suggestion.consider(anchor.first);
      const std::string nearest =
          suggestion.nearest() ? ", though there is " + quote("&" + *suggestion.nearest()) : "";
      throw SyntaxFault(
          events_.at(), fmt::format("the alias {} has no anchor{}", quote("*" + name), nearest),
          "mark an earlier value of this document with `&name`, or put the text in quotes");
    }
    charge(found->second, events_.at(), depth);
    return found->second;
  }

  // Counts a copy against the limits before it is made.
  void charge(const Node& copied, model::Position at, std::size_t depth) {
    copied_bytes_ += copied.text.size();
    if (++copied_values_ > limits::kAliasValues || copied_bytes_ > limits::kAliasBytes) {
      throw SyntaxFault(at,
                        fmt::format("aliases expand to more than {} values or {} bytes, the limit",
                                    limits::kAliasValues, limits::kAliasBytes),
                        "use fewer aliases inside anchored values");
    }
    if (!copied.is_scalar()) check_size(at, depth + 1, values_);
    for (const Node& child : copied.children) charge(child, at, depth + 1);
  }

  Events& events_;
  std::map<std::string, Node> anchors_;
  std::size_t values_ = 0;
  std::size_t copied_values_ = 0;
  std::size_t copied_bytes_ = 0;
};

// libyaml ends a line at each of these, as editors and YAML 1.2 do not. A record could hide behind
// one in what looks like a comment.
void refuse_hidden_line_ends(const std::string& text, std::uint32_t file) {
  for (const std::string_view character : {"\u0085", "\u2028", "\u2029"}) {
    const std::size_t offset = text.find(character);
    if (offset == std::string::npos) continue;
    throw SyntaxFault(Locator(text, {file, 1, 1}).at(offset),
                      fmt::format("the character {} would end the line unseen", quote(character)),
                      "remove it, or write it as that escape inside double quotes");
  }
}

}  // namespace

void parse_yaml(const std::string& text, std::uint32_t file, model::Diagnostics& diagnostics,
                const DocumentSink& sink) {
  Events events(text, file);
  Composer composer(events);
  try {
    refuse_hidden_line_ends(text, file);
    while (events.advance() != YAML_STREAM_END_EVENT) {
      if (events.current().type != YAML_DOCUMENT_START_EVENT) continue;
      const Node document = composer.document();
      if (document.kind != Node::Kind::kNull) sink(document);
    }
  } catch (const SyntaxFault& fault) {
    fault.report(text, diagnostics);
  }
}

}  // namespace ambit::documents
