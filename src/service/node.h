// A running node: the one write path, and the state that follows the store's log.
#pragma once

#include <chrono>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#include "admin/caller.h"
#include "admin/refusal.h"
#include "ambit/snapshot.h"
#include "model/change.h"
#include "model/edit.h"
#include "service/token_info.h"
#include "store/postgres/options.h"

namespace ambit::store {
class Reader;
class Store;
class Writer;
}  // namespace ambit::store

namespace ambit::service {

// The store failed, or is not as far as was asked. Nothing was changed, unless the message says
// that the outcome is unknown.
class Unavailable : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// The caller's token or session ended between their request and its turn to write.
class Revoked : public std::runtime_error {
 public:
  Revoked()
      : std::runtime_error("The token or session has ended, or its principal is suspended.") {}
};

inline constexpr std::size_t kTokensPerPrincipal = 1000;
inline constexpr std::size_t kIdempotencyKeyBytes = 256;
inline constexpr std::chrono::hours kIdempotencyRetention{24};
inline constexpr std::size_t kRewindEdits = 250'000;
inline constexpr std::size_t kTokenNameBytes = 256;
// Of a person's API token that is made through the API.
inline constexpr std::chrono::days kUsualTokenLife{90};
inline constexpr std::chrono::days kLongestTokenLife{366};

class Lineage;
class Tokens;
class Transaction;

// All that a request reads, at one revision. It never changes.
struct Version {
  // Null unless it is a stored token whose principal is not suspended. It may have run out: see
  // Node::authenticate.
  const TokenInfo* find_bearer(std::string_view token) const;
  bool is_active_principal(Ref ref) const noexcept;
  // With the sessions.
  std::vector<TokenInfo> tokens_of(std::string_view principal) const;
  std::optional<TokenInfo> find_token(std::string_view id) const;

  Snapshot snapshot;
  // Opaque, and safe in a header or a URL. A refused attempt does not change it.
  std::string revision;
  std::shared_ptr<const Tokens> tokens;
  std::shared_ptr<Lineage> lineage{};
};

// What a request brought that the node did not accept, and that the store may vouch for.
struct Doubt {
  std::string token{};
  std::string revision{};
};

struct Health {
  // Since the node last knew that it had every change.
  std::chrono::nanoseconds lag{};
  std::uint64_t store_errors = 0;
  std::uint64_t reloads = 0;
};

// Makes a retry safe. Keys are the caller's own.
struct Idempotency {
  std::string key;
  // Of the request. The same key with another is refused.
  std::string fingerprint;
};

// Lets a person choose a password, once.
struct Link {
  std::string principal;
  std::string token;
  Time expires{};
};

struct Outcome {
  struct IssuedToken : TokenInfo {
    // Empty in a replay: it is never stored.
    std::string secret;
  };

  // After a dry run, or a change that changed nothing, the one that it was judged on.
  std::string revision;
  std::vector<model::Edit> edits;
  std::vector<std::string> generated_roles;
  std::vector<IssuedToken> tokens;
  // Of the people that it created. A replay has none.
  std::vector<Link> links;
  std::vector<Diagnostic> warnings;
  // An earlier request with this idempotency key made it.
  bool replayed = false;
  // For a preview, and for judging what the caller may see of the edits.
  Snapshot before;
  Snapshot after;
};

// One entry of the log. No edit of a token holds its hash.
struct Entry {
  // Adds the fields of a refused attempt or of an event.
  void describe(model::JsonObject& object) const;

  std::uint64_t number = 0;
  Time time{};
  // A ref, or empty for the operator.
  std::string actor;
  bool admin_area = false;
  // Empty unless it is a change.
  std::string revision;
  // Of a refused attempt: the Refusal's code, and what was tried.
  std::string refusal;
  std::string attempt;
  std::vector<model::Edit> edits;
  // Of an event, whose `attempt` says what happened: its name, and the refs that it concerns.
  std::string event{};
  std::vector<std::string> about{};
};

struct AuditQuery {
  // Only the entries and edits of this scope's log. Without one: all, which is for the operator.
  std::optional<std::string> scope{};
  // Also the logs of deleted scopes that had its id, which is for the operator.
  bool with_deleted_scopes = false;
  // Empty for the operator.
  std::optional<std::string> actor{};
  // A ref or a role's key that an edited record has as its key, or in an identifying field.
  std::optional<std::string> about{};
  std::optional<model::RecordKind> kind{};
  std::optional<bool> refused{};
  // Both ends count.
  std::optional<Time> since{};
  std::optional<Time> until{};
  std::optional<std::string> event{};
  // The `next` of the page before.
  std::string cursor{};
  // In edits; a refused attempt counts as one. A large entry goes on over several pages.
  std::size_t limit = 100;
};

struct LogPage {
  std::vector<Entry> entries;
  // Opaque, and safe in a URL. Empty at the end of the audit log. The work for one page is bounded,
  // so a page before the end may be short, or empty.
  std::string next;
};

// Safe from any thread. All but `current` may wait for the disk, and throw Unavailable, Revoked or
// admin::Refusal.
class Node {
 public:
  struct Settings {
    // As in store::Location.
    std::filesystem::path data{};
    store::postgres::Options database{};
    // Makes an empty store if there is none.
    bool create = false;
    // A thread picks up what other processes write, and saves when tokens were last used.
    bool follow = false;
    // For that thread: the lag past which the node is stale,
    std::optional<std::chrono::milliseconds> max_staleness{};
    // and who hears when the log cannot be read, with the cause, and when it can again, with none.
    std::function<void(std::string_view cause)> on_fault{};
    // The most edits that `as_of` undoes.
    std::size_t rewind_edits = kRewindEdits;
    // The default is the system's.
    std::function<Time()> clock{};
    // Hears how far long work is. `total` is 0 where it is not known.
    std::function<void(std::string_view stage, std::size_t done, std::size_t total)> progress{};
  };

  // Throws std::runtime_error, naming the cause, if the store cannot be opened.
  explicit Node(const Settings& settings);
  Node(const Node&) = delete;
  Node& operator=(const Node&) = delete;
  ~Node();

  // Never waits for a write.
  std::shared_ptr<const Version> current() const;
  Time now() const;
  // Null unless the token may be used now. It counts as a use. It never waits for the store, and
  // the result lasts as long as `version`.
  const TokenInfo* authenticate(const Version& version, std::string_view token) const;
  // For a session that the transaction opens, and that may take the place of an old one in use.
  void note_use(Transaction& transaction, const TokenInfo& token) const;
  // Whether it has neither expired nor, as a session, been idle for too long. The second also asks
  // the store, which knows of the uses on other nodes.
  bool is_live(const TokenInfo& token) const;
  bool is_live(const TokenInfo& token, store::Reader& reader) const;
  std::optional<Time> last_use(const TokenInfo& token, store::Reader& reader) const;
  // Whether it is well-formed.
  static bool is_revision(std::string_view text);
  // Whether `version` is known to include the revision. For an old one, that takes `latest`.
  static bool has_reached(const Version& version, std::string_view revision);
  // Reads the log to its end first, and what the store knows of the doubts.
  std::shared_ptr<const Version> latest(const std::vector<Doubt>& doubts = {});

  // Why the last attempt to read the log failed, if it did: `current` may then be out of date.
  // These four never wait.
  std::optional<std::string> fault() const;
  // Whether it lags by more than it may. It must then answer nothing.
  bool is_stale() const;
  // With no limit on its lag, it is not ready from the first fault.
  bool is_ready() const;
  Health health() const;

  // Durable when it returns. A refusal for lack of rights or for a limit is logged, unless it is
  // a dry run.
  Outcome change(model::Change change, const admin::Caller& caller,
                 const std::optional<Idempotency>& idempotency = {});

  // Runs `work` with the store locked, and commits if it returns. A Refusal that it throws is
  // logged as that of a change is.
  void transact(const admin::Caller& caller, const std::function<void(Transaction&)>& work);
  // Runs `work` on the store as it is at one moment.
  void read(const std::function<void(store::Reader&)>& work);
  // As store::Store::write_aside. It commits if `work` returns.
  void write_aside(const std::function<void(store::Writer&)>& work);
  // Its failures pass through as store::Error.
  store::Store& store();

  // Newest first. It checks no right.
  LogPage audit(const AuditQuery& query);
  // The changes after a revision or a `next`, oldest first, in pages of `limit` edits. From an
  // empty `after`, all. Its `next` is never empty; an entry that goes on has its revision on its
  // last page.
  LogPage changes_after(std::string_view after, std::size_t limit);
  // The facts as they were. Refused if `scope` was deleted since: its id may be another's now.
  // The operator gives no scope.
  Snapshot as_of(Time time, std::string_view scope);

 private:
  class Core;
  std::unique_ptr<Core> core_;
};

}  // namespace ambit::service
