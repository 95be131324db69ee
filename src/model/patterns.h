// Which resource and action an MQTT topic or a URL's path stands for.
#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "ambit/limits.h"
#include "model/schema.h"

namespace ambit::model {

enum class Channel : std::uint8_t { kTopics, kRoutes };

inline constexpr std::string_view kPublish = "publish";
inline constexpr std::string_view kReceive = "receive";

// The part of a pattern between two slashes.
struct Level {
  enum class Kind : std::uint8_t {
    kWord,
    kId,         // The resource's own
    kAncestor,   // The id of an entity above it
    kAttribute,  // The value of one of its attributes
    kAny,
    kRest,  // This level and all after it, or none
  };

  Kind kind = Kind::kWord;
  // The word, or the attribute's name.
  std::string text{};
  // The ancestor's.
  TypeId type = kNoType;
};

// One verb of one pattern.
struct Meaning {
  std::vector<Level> levels;
  std::string verb;
  TypeId type = kNoType;
  // An action or a bundle of that type.
  std::string action;
  Position at;
};

// It views the patterns and the address.
struct Match {
  const Meaning* meaning = nullptr;
  // The address's, for each level of the pattern but a kRest.
  std::array<std::string_view, limits::kPatternLevels> levels{};
};

// All the patterns of one channel.
class Patterns {
 public:
  explicit Patterns(Channel channel) : channel_(channel) {}

  // Reports one that repeats the shape and the verb of another.
  void add(Meaning meaning, Diagnostics& diagnostics);

  // The most specific pattern decides, even if it lacks the verb: a wider one must not open what
  // a narrower one was written to guard. A path comes decoded, and with no slash at either end.
  std::optional<Match> match(std::string_view address, std::string_view verb) const;
  // Whether an MQTT filter covers some topic that has a meaning for `receive`.
  bool could_deliver(std::string_view filter) const;

 private:
  // Numbers of nodes. The first is the root, so 0 is none.
  struct Node {
    std::map<std::string, std::size_t, std::less<>> words;
    std::size_t any = 0;
    std::size_t rest = 0;
    std::vector<Meaning> meanings;
  };

  std::size_t child(std::size_t parent, const Level& level);
  const Node* find(const Node& node, std::optional<std::string_view> rest, std::size_t depth,
                   Match& match) const;

  Channel channel_;
  std::vector<Node> nodes_{1};
};

// Takes the first level from `rest`, which is then nothing if that was the last.
inline std::string_view take_level(std::optional<std::string_view>& rest) noexcept {
  const std::string_view whole = rest.value_or("");
  const std::size_t slash = whole.find('/');
  rest = slash == std::string_view::npos ? std::nullopt : std::optional(whole.substr(slash + 1));
  return whole.substr(0, slash);
}

}  // namespace ambit::model
