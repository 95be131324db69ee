#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <string_view>
#include <unordered_map>

namespace ambit::broker {

// Who sent each message of QoS 2. The broker asks about its sender when it arrives, but hands it on
// only when the sender releases it, which may be long after a revocation.
//
// A message is known by the address of its topic, which the broker keeps with it. Nothing tells of
// a message's end, so an entry stays until another message gets that address.
class HeldMessages {
 public:
  static constexpr int kQos = 2;

  void note(std::string_view topic, std::string_view username) {
    Sender& sender = senders_[topic.data()];
    sender.username = username;
    sender.topic_hash = std::hash<std::string_view>()(topic);
  }

  // Null for a message that the broker made itself, or read from its disk.
  const std::string* sender_of(std::string_view topic) const {
    const auto found = senders_.find(topic.data());
    return found != senders_.end() &&
                   found->second.topic_hash == std::hash<std::string_view>()(topic)
               ? &found->second.username
               : nullptr;
  }

 private:
  struct Sender {
    std::string username;
    std::size_t topic_hash = 0;
  };

  std::unordered_map<const void*, Sender> senders_;
};

}  // namespace ambit::broker
