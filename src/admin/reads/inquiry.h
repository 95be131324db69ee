// Checks, searches and explanations, as one kind of asker may make them.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "ambit/snapshot.h"

namespace ambit::admin {

class Inquiry {
 public:
  virtual ~Inquiry() = default;

  // Nothing where the asker may not ask.
  virtual std::optional<Decision> check(const Request& request) const = 0;
  // What `check` gives for each.
  virtual std::vector<std::optional<Decision>> check_batch(std::span<const Request> requests) const;

  // Each throws Refusal where the asker may not ask.
  virtual Listing list(const ListQuery& query) const = 0;
  virtual Listing who(const WhoQuery& query) const = 0;
  virtual Listing actions(const ActionsQuery& query) const = 0;
  virtual Explanation explain(const Request& request,
                              const std::optional<Viewer>& viewer) const = 0;
  virtual Summary summary(const SummaryQuery& query) const = 0;
};

// Of someone who may ask anything. It views the snapshot.
class OpenInquiry final : public Inquiry {
 public:
  explicit OpenInquiry(const Snapshot& snapshot) : snapshot_(snapshot) {}

  std::optional<Decision> check(const Request& request) const override {
    return snapshot_.check(request);
  }
  std::vector<std::optional<Decision>> check_batch(
      std::span<const Request> requests) const override;
  Listing list(const ListQuery& query) const override { return snapshot_.list(query); }
  Listing who(const WhoQuery& query) const override { return snapshot_.who(query); }
  Listing actions(const ActionsQuery& query) const override { return snapshot_.actions(query); }
  // Throws Forbidden.
  Explanation explain(const Request& request, const std::optional<Viewer>& viewer) const override {
    return snapshot_.explain(request, viewer);
  }
  Summary summary(const SummaryQuery& query) const override { return snapshot_.summary(query); }

 private:
  const Snapshot& snapshot_;
};

}  // namespace ambit::admin
