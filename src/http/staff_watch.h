#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "ambit/snapshot.h"
#include "engine/state.h"
#include "http/json_reader.h"
#include "http/route.h"
#include "model/change.h"
#include "service/transaction.h"

namespace ambit::http {

// Puts each attempt of the platform's staff on a sealed scope into that scope's audit log, before
// the reply goes out. It lives for one request, and views its arguments.
//
// If the caller is of the staff, it finds what they touch in the request and the reply themselves,
// so no route can forget it. A route need only tell it of questions that others ask about them.
class StaffWatch {
 public:
  StaffWatch(const Snapshot& snapshot, const admin::Caller& caller);

  // For a route that tells of every decision, and so needs no search. `decision` is null if the
  // caller may not ask.
  void note_decision(const ambit::Request& request, const Decision* decision);
  // The same for a resource that is, or stands under, `place`.
  void note_decision(const ambit::Request& request, const Decision* decision,
                     engine::EntityId place);
  // For a list or a filter on behalf of this subject.
  void note_subject(const ambit::Request& request);
  // These scopes' logs have the change that the request made.
  void note_change(const std::vector<model::Edit>& edits);
  // What a body that is not JSON names.
  void note_table(const model::Change& change);

  // The model has no seal, so there is nothing to note.
  bool is_blind() const noexcept { return !has_seals_; }
  bool has_events() const noexcept { return !events_.empty(); }
  // Once the handler has answered. It replaces what this thread last read with `read_json_body`.
  void search(const Call& call, const Response& response);
  // Throws service::Unavailable.
  void write(service::Node& node) const;

 private:
  // Refs, by their sealed scope.
  using Touched = std::map<engine::EntityId, std::set<std::string>>;

  bool is_staff(Ref ref) const;
  bool answers_for(engine::EntityId seal) const;
  void add_ref(Touched& touched, Ref ref, bool only_inside) const;
  // A ref, or an email.
  void add_word(Touched& touched, std::string_view word, bool only_inside) const;
  void add_json(Touched& touched, Json value, bool only_inside) const;
  void add_members(Touched& touched, JsonObject object, bool only_inside) const;
  void add_body(Touched& touched, std::string_view body, bool only_inside) const;
  bool is_watching_caller(const Route& route) const;

  const Snapshot& snapshot_;
  const engine::State& state_;
  const admin::Caller& caller_;
  bool has_seals_;

  bool is_told_ = false;
  // Whose doing the request is.
  std::string actor_;
  bool admin_area_ = false;
  std::set<std::string> changed_;
  std::set<std::string> words_;
  std::vector<service::Event> events_;
};

}  // namespace ambit::http
