#pragma once

#include <memory>
#include <string>

#include "service/feed.h"
#include "service/node.h"
#include "service/stretch.h"

namespace ambit::follower {

// Makes versions from the pages of a feed, from its start. After a throw it is of no more use.
class Copy {
 public:
  // Null unless the page has a revision. Throws std::runtime_error if the records are not valid.
  std::shared_ptr<const service::Version> take(service::FeedPage page);

  // For the next page.
  const std::string& cursor() const noexcept { return cursor_; }
  // Whether so much waits to be applied that a fresh copy would be quicker.
  bool is_far_behind() const noexcept;

 private:
  std::string cursor_;
  std::shared_ptr<const service::Version> version_;
  // What came since that version.
  service::Stretch facts_;
  service::Tokens tokens_;
};

}  // namespace ambit::follower
