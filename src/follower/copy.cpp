#include "follower/copy.h"

namespace ambit::follower {

std::shared_ptr<const service::Version> Copy::take(service::FeedPage page) {
  for (const model::Edit& edit : page.edits) {
    if (edit.kind != model::RecordKind::kToken) {
      facts_.note(edit.kind, edit.key, edit.before, edit.after);
    } else if (edit.after.empty()) {
      tokens_.remove(edit.key);
    } else {
      tokens_.put(service::read_token(edit.after));
    }
  }
  cursor_ = std::move(page.next);
  if (page.revision.empty()) return nullptr;
  if (version_ && version_->revision == page.revision) return version_;
  service::Stretch facts = std::exchange(facts_, {});
  version_ = std::make_shared<const service::Version>(
      service::Version{version_ ? facts.replay(version_->snapshot) : std::move(facts).build(),
                       std::move(page.revision), std::make_shared<const service::Tokens>(tokens_)});
  return version_;
}

bool Copy::is_far_behind() const noexcept {
  return version_ && !service::is_quicker_to_replay(facts_.size(), version_->snapshot);
}

}  // namespace ambit::follower
