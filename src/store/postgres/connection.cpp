#include "store/postgres/connection.h"

#include <fmt/format.h>
#include <libpq-fe.h>
#include <poll.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <utility>

#include "model/text.h"

namespace ambit::store::postgres {
namespace {

using std::chrono::milliseconds;

constexpr int kBinary = 1;
// As `poll` takes it.
constexpr milliseconds kNoTimeout{-1};

// Plans are kept, and one that was made for an empty table must still suit a large one. A server
// may be set to acknowledge commits before they are on its disk; Ambit's never are.
constexpr const char* kSettings = R"(SELECT
  set_config('idle_in_transaction_session_timeout', $2::text, $1 = 1),
  set_config('lock_timeout', ($2 / 2)::text, $1 = 1),
  set_config('synchronous_commit', replace(current_setting('synchronous_commit'), 'off', 'on'), $1 = 1),
  set_config('client_min_messages', 'warning', $1 = 1),
  set_config('plan_cache_mode', 'force_generic_plan', $1 = 1),
  set_config('enable_seqscan', 'off', $1 = 1), set_config('enable_bitmapscan', 'off', $1 = 1),
  set_config('enable_hashjoin', 'off', $1 = 1), set_config('enable_mergejoin', 'off', $1 = 1),
  set_config('jit', 'off', $1 = 1))";

std::string_view field_of(const PGresult* result, int code) {
  const char* text = PQresultErrorField(result, code);
  return text != nullptr ? text : "";
}

std::string on_one_line(std::string_view text) {
  std::string line;
  for (const char c : text) {
    const bool is_blank = c == '\n' || c == '\t' || c == ' ';
    if (!is_blank || !(line.empty() || line.ends_with(' '))) line += is_blank ? ' ' : c;
  }
  if (line.ends_with(' ')) line.pop_back();
  return model::printable(line);
}

// libpq's own complaints would quote the password, or take a part of it for the host.
void check_url(const std::string& url) {
  const std::unique_ptr<PQconninfoOption, void (*)(PQconninfoOption*)> parsed(
      PQconninfoParse(url.c_str(), nullptr), PQconninfoFree);
  const std::size_t at = url.rfind('@', url.find('?'));
  const std::size_t scheme = url.find("://");
  const bool is_ambiguous = at != std::string::npos && url.starts_with("postgres") &&
                            scheme != std::string::npos && url.find_first_of("@/", scheme + 3) < at;
  const bool is_foreign = scheme < url.find('=') && !url.starts_with("postgres");
  if (parsed && !is_ambiguous && !is_foreign) return;
  throw Error(
      "the database's URL cannot be read\n  help: write postgresql://USER@HOST:PORT/NAME, with "
      "`@` as %40 and `/` as %2F inside a part");
}

}  // namespace

Connection::Connection(const Options& options)
    : timeout_(options.timeout), handle_(nullptr, PQfinish) {
  connect(options);
  // A pooler makes up the process id that it tells its clients.
  pooled_ =
      std::cmp_not_equal(run("SELECT pg_backend_pid()")[0].number(0), PQbackendPID(handle_.get()));
  if (pooled_) return;
  queue_settings();
  run_queued(timeout_);
}

void Connection::connect(const Options& options) {
  check_url(options.url);
  const std::string seconds =
      std::to_string(std::chrono::ceil<std::chrono::seconds>(timeout_).count());
  // The URL overrides what comes before it, and not what follows.
  const std::array keys{
      "connect_timeout",  "keepalives_idle",      "keepalives_interval",
      "keepalives_count", "application_name",     "dbname",
      "client_encoding",  "target_session_attrs", static_cast<const char*>(nullptr)};
  const std::array values{seconds.c_str(), seconds.c_str(),     seconds.c_str(), "3",
                          "ambit",         options.url.c_str(), "UTF8",          "read-write",
                          keys.back()};
  handle_.reset(PQconnectdbParams(keys.data(), values.data(), /*expand_dbname=*/1));
  PGconn* handle = handle_.get();
  if (PQstatus(handle) != CONNECTION_OK || PQsetnonblocking(handle, 1) != 0 ||
      PQenterPipelineMode(handle) != 1)
    fail(PQerrorMessage(handle));
  PQsetNoticeReceiver(handle, hear, this);
}

bool Connection::is_open() const {
  const std::scoped_lock lock(mutex_);
  return handle_ != nullptr;
}

void Connection::queue(std::string sql, std::vector<Parameter> parameters) {
  queued_.push_back({std::move(sql), std::move(parameters)});
}

void Connection::queue_settings() {
  queue(kSettings, {Parameter(std::uint64_t{pooled_ ? 1U : 0U}),
                    Parameter(static_cast<std::uint64_t>(timeout_.count()))});
}

void Connection::run_long(const char* sql) {
  queue(sql);
  run_queued(kNoTimeout);
}

void Connection::begin(const char* sql) {
  queue(sql);
  if (pooled_) queue_settings();
}

// One whose wait for a standby is cut short still succeeds, with a warning that has no code.
void Connection::commit() {
  queue("COMMIT");
  const std::scoped_lock lock(mutex_);
  warning_.clear();
  exchange(std::exchange(queued_, {}), timeout_);
  if (!warning_.empty()) fail(warning_);
}

void Connection::roll_back() noexcept {
  queued_.clear();
  const std::scoped_lock lock(mutex_);
  if (!handle_ || PQtransactionStatus(handle_.get()) == PQTRANS_IDLE) return;
  try {
    exchange(std::array{Statement{"ROLLBACK"}}, timeout_);
  } catch (const std::exception&) {
    handle_.reset();
  }
}

void Connection::keep_alive(Clock::duration silence) noexcept {
  const std::unique_lock lock(mutex_, std::try_to_lock);
  if (!lock || !handle_ || Clock::now() - last_exchange_ < silence) return;
  try {
    exchange(std::array{Statement{"SELECT"}}, timeout_);
  } catch (const std::exception&) {
    // Its owner hears of it at the next statement.
    handle_.reset();
  }
}

std::vector<std::string> Connection::notifications(milliseconds patience) {
  const std::scoped_lock lock(mutex_);
  if (!handle_) throw Error(failure_);
  await(POLLIN, patience);
  std::vector<std::string> payloads;
  while (PGnotify* notification = PQnotifies(handle_.get())) {
    payloads.emplace_back(notification->extra);
    PQfreemem(notification);
  }
  return payloads;
}

Rows Connection::run_queued(milliseconds timeout) {
  const std::vector<Statement> statements = std::exchange(queued_, {});
  const std::scoped_lock lock(mutex_);
  return exchange(statements, timeout);
}

// One round trip. A pooler may give the connection away at any sync, so there is only one.
Rows Connection::exchange(std::span<const Statement> statements, milliseconds timeout) {
  if (!handle_) throw Error(failure_);
  for (const Statement& statement : statements) send(statement);
  if (PQpipelineSync(handle_.get()) != 1) fail(PQerrorMessage(handle_.get()));
  for (int unsent = 0; (unsent = PQflush(handle_.get())) != 0;) {
    if (unsent < 0) fail(PQerrorMessage(handle_.get()));
    require_answer(POLLIN | POLLOUT, timeout);
  }
  const Rows rows = receive(timeout);
  last_exchange_ = Clock::now();
  return rows;
}

void Connection::send(const Statement& statement) {
  std::vector<Oid> types;
  std::vector<const char*> values;
  std::vector<int> lengths;
  for (const Parameter& parameter : statement.parameters) {
    if (parameter.bytes && parameter.bytes->size() > INT32_MAX) fail("a value is too large");
    types.push_back(parameter.type);
    values.push_back(parameter.bytes ? parameter.bytes->data() : nullptr);
    lengths.push_back(parameter.bytes ? static_cast<int>(parameter.bytes->size()) : 0);
  }
  const std::vector<int> formats(types.size(), kBinary);
  const int count = static_cast<int>(types.size());
  PGconn* handle = handle_.get();
  bool sent = false;
  if (pooled_) {
    sent = PQsendQueryParams(handle, statement.sql.c_str(), count, types.data(), values.data(),
                             lengths.data(), formats.data(), kBinary) == 1;
  } else {
    const auto [known, is_new] = prepared_.try_emplace(statement.sql);
    if (is_new) known->second = fmt::format("ambit_{}", prepared_.size());
    const char* name = known->second.c_str();
    sent =
        (!is_new || PQsendPrepare(handle, name, statement.sql.c_str(), count, types.data()) == 1) &&
        PQsendQueryPrepared(handle, name, count, values.data(), lengths.data(), formats.data(),
                            kBinary) == 1;
  }
  if (!sent) fail(PQerrorMessage(handle));
}

// The rows of the last statement.
Rows Connection::receive(milliseconds timeout) {
  Rows last;
  while (true) {
    while (PQisBusy(handle_.get()) == 1) require_answer(POLLIN, timeout);
    PGresult* result = PQgetResult(handle_.get());
    if (result == nullptr) {
      if (PQstatus(handle_.get()) != CONNECTION_OK) fail(PQerrorMessage(handle_.get()));
      continue;
    }
    Rows rows(result);
    const ExecStatusType status = PQresultStatus(result);
    if (status == PGRES_PIPELINE_SYNC) return last;
    if (status != PGRES_TUPLES_OK && status != PGRES_COMMAND_OK) {
      // Without its details, which would quote the records.
      const std::string_view cause = field_of(result, PG_DIAG_MESSAGE_PRIMARY);
      close(cause.empty() ? PQresultErrorMessage(result) : cause);
      if (field_of(result, PG_DIAG_SQLSTATE) == "55P03") throw Contended(failure_);
      throw Error(failure_);
    }
    last = std::move(rows);
  }
}

// False if nothing happened in that time.
bool Connection::await(short events, milliseconds timeout) {
  pollfd socket{.fd = PQsocket(handle_.get()), .events = events, .revents = 0};
  if (socket.fd < 0) fail(PQerrorMessage(handle_.get()));
  int ready = 0;
  do {
    ready = poll(&socket, 1, static_cast<int>(timeout.count()));
  } while (ready < 0 && errno == EINTR);
  if (ready <= 0) return false;
  if (PQconsumeInput(handle_.get()) != 1) fail(PQerrorMessage(handle_.get()));
  return true;
}

void Connection::require_answer(short events, milliseconds timeout) {
  if (!await(events, timeout)) fail(fmt::format("no answer came in {} ms", timeout.count()));
}

void Connection::close(std::string_view cause) {
  failure_ = "PostgreSQL: " + on_one_line(cause);
  handle_.reset();
}

void Connection::fail(std::string_view cause) {
  close(cause);
  throw Error(failure_);
}

void Connection::hear(void* self, const pg_result* notice) {
  if (field_of(notice, PG_DIAG_SEVERITY_NONLOCALIZED) == "WARNING")
    static_cast<Connection*>(self)->warning_ = field_of(notice, PG_DIAG_MESSAGE_PRIMARY);
}

}  // namespace ambit::store::postgres
