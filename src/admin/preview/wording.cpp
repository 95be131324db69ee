// A preview as text and as JSON.
#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "admin/preview.h"
#include "model/json_writer.h"
#include "model/record_text.h"
#include "model/text.h"

namespace ambit::admin {
namespace {

using Effect = Preview::Effect;
using model::JsonObject;

constexpr std::size_t kExamplesInText = 2;

std::string with_commas(std::uint64_t number) {
  std::string text = std::to_string(number);
  for (std::size_t end = text.size(); end > 3; end -= 3) text.insert(end - 3, ",");
  return text;
}

std::string plural(std::string noun) {
  const auto ends_in = [&](std::string_view ending) { return noun.ends_with(ending); };
  if (ends_in("y") && std::ranges::none_of(std::array{"ay", "ey", "oy", "uy"}, ends_in)) {
    return noun.replace(noun.size() - 1, 1, "ies");
  }
  return noun + (std::ranges::any_of(std::array{"s", "x", "ch", "sh"}, ends_in) ? "es" : "s");
}

std::string count_of(std::uint64_t count, const std::string& noun, bool exact) {
  return fmt::format("{}{} {}", exact ? "" : "at least ", with_commas(count),
                     count == 1 ? noun : plural(noun));
}

std::string verb_of(const Preview::Group& group) {
  constexpr std::array kVerbs = {"lose", "gain", "may lose", "may gain"};
  const std::string verb = kVerbs[static_cast<std::size_t>(group.effect)];
  const bool one = group.subjects == 1 && !group.subject_type.empty();
  return one && group.effect <= Effect::kGain ? verb + "s" : verb;
}

// "12 users lose run on 340 commands"
std::string sentence(const Preview::Group& group, bool exact) {
  const std::string resources =
      group.stored ? count_of(group.resources, group.resource_type, exact)
                   : fmt::format("{} that are not stored, in {}", plural(group.resource_type),
                                 count_of(group.resources, "place", exact));
  std::string text =
      fmt::format("{} {} {} on {}",
                  group.subject_type.empty() ? "unknown subjects"
                                             : count_of(group.subjects, group.subject_type, exact),
                  verb_of(group), fmt::join(group.actions, ", "), resources);
  if (group.pairs != group.subjects * group.resources) {
    text += fmt::format(" ({})", count_of(group.pairs, "pair", exact));
  }
  return model::printable(text);
}

std::string sentence(const Preview::Deadline& deadline) {
  const auto end = [](const std::optional<Time>& until) {
    return until ? "at " + format_time(*until) : "never";
  };
  return fmt::format("{} ends {}, instead of {}", model::describe(deadline.grant),
                     end(deadline.grant.until), end(deadline.before));
}

Value or_null(const std::string& text) { return text.empty() ? Value() : Value(text); }
Value or_null(const std::optional<Time>& time) {
  return time ? Value(format_time(*time)) : Value();
}

// The example's key in JSON, and its word in text.
std::pair<const char*, const char*> relation_of(const Preview::Example& example, bool stored) {
  if (stored) return {"resource", "on"};
  if (example.in_group) return {"group", "in"};
  return {"parent", "under"};
}

std::string json_of(const Preview::Group& group, bool exact) {
  constexpr std::array kEffects = {"lose", "gain", "may_lose", "may_gain"};
  const auto write_example = [&](const Preview::Example& example) {
    return JsonObject()
        .add("subject", or_null(example.subject))
        .add(relation_of(example, group.stored).first, example.resource)
        .text();
  };
  return JsonObject()
      .add("effect", kEffects[static_cast<std::size_t>(group.effect)])
      .add("subject_type", or_null(group.subject_type))
      .add("subjects", group.subjects)
      .add_json("actions", model::json_array(group.actions, model::json_string))
      .add("resource_type", group.resource_type)
      .add("stored", group.stored)
      .add("resources", group.resources)
      .add("pairs", group.pairs)
      .add("sentence", sentence(group, exact))
      .add_json("examples", model::json_array(group.examples, write_example))
      .text();
}

std::string json_of(const Preview::Deadline& deadline) {
  model::GrantRecord identity = deadline.grant;
  identity.until.reset();
  return JsonObject()
      .add_json("grant", model::to_json(identity))
      .add("before", or_null(deadline.before))
      .add("after", or_null(deadline.grant.until))
      .add("sentence", sentence(deadline))
      .text();
}

std::string text_of(const Preview::Group& group, bool exact) {
  std::vector<std::string> examples;
  for (const Preview::Example& example : group.examples) {
    if (examples.size() == kExamplesInText) break;
    examples.push_back(model::printable(
        fmt::format("{} {} {}", example.subject.empty() ? "anyone" : example.subject,
                    relation_of(example, group.stored).second, example.resource)));
  }
  return fmt::format("{}\n    {}{}\n", sentence(group, exact), fmt::join(examples, "; "),
                     group.pairs > examples.size() ? "; ..." : "");
}

}  // namespace

std::string to_json(const Preview& preview) {
  const auto write_group = [&](const auto& group) { return json_of(group, preview.exact); };
  const auto write_deadline = [](const auto& deadline) { return json_of(deadline); };
  return JsonObject()
      .add("exact", preview.exact)
      .add("limited", preview.limited)
      .add_json("context", model::json_object(preview.context))
      .add_json("groups", model::json_array(preview.groups, write_group))
      .add_json("deadlines", model::json_array(preview.deadlines, write_deadline))
      .add("deadline_count", preview.deadline_count)
      .text();
}

std::string to_text(const Preview& preview) {
  std::string text;
  bool headed = false;
  for (const Preview::Group& group : preview.groups) {
    if (group.effect >= Effect::kMayLose && !std::exchange(headed, true)) {
      text += "With another context or other properties, or later:\n";
    }
    text += text_of(group, preview.exact);
  }
  for (const Preview::Deadline& deadline : preview.deadlines) {
    text.append(sentence(deadline)).push_back('\n');
  }
  if (preview.deadline_count > preview.deadlines.size()) {
    text += fmt::format(
        "and `until` differs in {}\n",
        count_of(preview.deadline_count - preview.deadlines.size(), "more grant", true));
  }
  if (!preview.may_change_access()) text += "No change of access.\n";
  if (!preview.exact) {
    text +=
        "The preview reached its bound of work: counts are lower bounds, and more may change.\n";
  }
  if (preview.limited) text += "It covers only the people and resources that you may read.\n";
  if (!preview.groups.empty()) {
    text += fmt::format("Requests are taken to have the context {}.\n",
                        model::printable(model::json_object(preview.context)));
  }
  return text;
}

}  // namespace ambit::admin
