// Questions about the past, which take `read_audit`.
#pragma once

#include <optional>
#include <string>

#include "admin/reads/inquiry.h"
#include "admin/reads/onlooker.h"
#include "admin/reads/territory.h"
#include "engine/explain/sight.h"

namespace ambit::admin {

// The scope whose past is asked about: the one that is named, or else the caller's only outermost
// one, or else the one that now holds `subject_matter`. Nothing if that leaves a choice. Throws
// Refusal unless the caller has `read_audit` there now.
std::optional<std::string> audited_scope(const Onlooker& caller, std::optional<Ref> named,
                                         std::optional<Ref> subject_matter);

// Covers what was then at or beneath the scope, and not behind a seal. It views the snapshot.
class PastInquiry final : public Inquiry {
 public:
  PastInquiry(const Snapshot& past, Ref scope, Time then);

  std::optional<Decision> check(const Request& request) const override;
  Listing list(const ListQuery& query) const override;
  Listing who(const WhoQuery& query) const override;
  Listing actions(const ActionsQuery& query) const override;
  // These tell of the records in the scope, as its log does. There can be no viewer.
  Explanation explain(const Request& request, const std::optional<Viewer>& viewer) const override;
  Summary summary(const SummaryQuery& query) const override;

 private:
  template <typename Query>
  Query dated(Query query) const {
    query.given.time = then_;
    return query;
  }
  bool covers(Ref resource, std::string_view action, const Circumstances& given) const;
  engine::Audited audited() const;

  const Snapshot& past_;
  Territory territory_;
  Time then_;
};

}  // namespace ambit::admin
