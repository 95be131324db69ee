// On whose terms a check, a search or an explanation is answered.
#pragma once

#include <optional>
#include <string>
#include <variant>

#include "admin/reads/caller_inquiry.h"
#include "admin/reads/past_inquiry.h"
#include "http/json_reader.h"
#include "http/route.h"

namespace ambit::http {

// Those of the key's holder, of a principal, or with `options.as_of` of an auditor.
class Asking {
 public:
  // `subject_matter` is what is asked about, if that is one entity. Throws as a handler may.
  Asking(const Call& call, JsonObject body, std::optional<Ref> subject_matter);
  Asking(const Asking&) = delete;
  Asking& operator=(const Asking&) = delete;
  ~Asking() = default;

  const admin::Inquiry* operator->() const noexcept { return inquiry_; }
  // Empty for the present. Otherwise it says when and where, for a page's token.
  const std::string& past() const noexcept { return past_; }

 private:
  void go_back(const Call& call, JsonObject options, std::optional<Ref> subject_matter);

  std::string past_;
  std::optional<Snapshot> then_;
  std::variant<std::monostate, admin::OpenInquiry, admin::CallerInquiry, admin::PastInquiry> kinds_;
  const admin::Inquiry* inquiry_ = nullptr;
};

// For a route that knows only the present, where to ignore `options.as_of` would mislead.
void refuse_as_of(JsonObject body);

}  // namespace ambit::http
