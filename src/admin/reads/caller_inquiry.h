#pragma once

#include <optional>

#include "admin/reads/inquiry.h"
#include "admin/reads/onlooker.h"
#include "admin/reads/territory.h"

namespace ambit::admin {

// The questions of a principal. Where they have `decide` they may ask about anyone, and are trusted
// for the context and the subject's properties. Elsewhere they may ask only about themselves, and
// a denial tells nothing of what they may not read. It views its arguments.
class CallerInquiry final : public Inquiry {
 public:
  CallerInquiry(const Snapshot& snapshot, const Caller& caller, Time now);

  std::optional<Decision> check(const Request& request) const override;
  std::vector<std::optional<Decision>> check_batch(
      std::span<const Request> requests) const override;
  Listing list(const ListQuery& query) const override;
  Listing who(const WhoQuery& query) const override;
  Listing actions(const ActionsQuery& query) const override;

  // These show only the records that the caller may see. Another viewer takes `decide` at the
  // platform.
  Explanation explain(const Request& request, const std::optional<Viewer>& viewer) const override;
  Summary summary(const SummaryQuery& query) const override;
  Filter filter(const FilterQuery& query) const;

  // Whether they may ask about anyone there.
  bool decides_at(engine::EntityId place) const;

 private:
  class Terms;

  bool is_caller(Ref subject) const { return subject == caller_.ref(); }
  bool decides_on(Ref resource, std::string_view action, const Circumstances& given) const;
  bool may_know_of(const Request& request) const;
  const Territory& territory() const;

  Onlooker caller_;
  bool decides_everywhere_;
  // Made when a search first needs it.
  mutable std::optional<Territory> territory_;
};

}  // namespace ambit::admin
