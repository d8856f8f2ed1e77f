#include "node/storage/postgres/connection.h"

#include <fmt/core.h>
#include <libpq-fe.h>
#include <poll.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <utility>

#include "node/system/event_loop.h"
#include "node/system/service.h"

namespace takt::postgres {
namespace {

using Result = std::unique_ptr<PGresult, decltype(&PQclear)>;

constexpr const char* kLockNotAvailable = "55P03";
/// Once the server has failed, a call waits no longer for a new session, so that the process can
/// go on refusing requests. The attempt to connect continues meanwhile.
constexpr Duration kWaitAfterFailure = kMillisecond * 50;
/// A statement gets this much more time for each byte of its values.
constexpr Duration kTimePerByte{2};

/// These override whatever the server, the database or the role has as its default.
///
/// - The timeouts end a transaction whose client is paused, and a wait for its locks.
/// - A prepared statement keeps its plan while a table grows, and a table that was just filled has
///   no statistics. So the planner gets no choice: a statement's ORDER BY names its index. To that
///   end, `x = $1` is written `x BETWEEN $1 AND $1`, because the planner does not order a constant.
constexpr const char* kConfigureSession = R"(
  SELECT set_config('lock_timeout', $1, false),
         set_config('idle_in_transaction_session_timeout', $2, false),
         set_config('statement_timeout', '0', false),
         set_config('default_transaction_isolation', 'read committed', false),
         set_config('client_min_messages', 'warning', false),
         set_config('enable_seqscan', 'off', false),
         set_config('enable_bitmapscan', 'off', false),
         set_config('enable_sort', 'off', false),
         set_config('enable_incremental_sort', 'off', false),
         set_config('jit', 'off', false),
         set_config('synchronous_commit',
                    CASE current_setting('synchronous_commit')
                      WHEN 'remote_apply' THEN 'remote_apply' ELSE 'on' END, false))";

constexpr const char* kInspectServer = R"(
  SELECT current_setting('fsync'), current_setting('transaction_read_only'),
         current_setting('full_page_writes'), current_setting('synchronous_standby_names'),
         (SELECT count(*) FROM pg_stat_replication))";

/// Every wait here has a limit, so a process that waits is not hung, even while it is starting.
void notify_watchdog() {
  thread_local Time due;
  if (link_time() < due) return;
  due = link_time() + kMillisecond * 200;
  report_long_task();
}

/// The messages of libpq have several lines.
std::string on_one_line(std::string_view text) {
  std::string line;
  for (const char character : text) {
    const bool is_space = character == ' ' || character == '\n' || character == '\t';
    if (!is_space || (!line.empty() && line.back() != ' ')) line += is_space ? ' ' : character;
  }
  if (line.ends_with(' ')) line.pop_back();
  return line;
}

std::string_view field_of(const PGresult* result, int field) {
  const char* text = PQresultErrorField(result, field);
  return text == nullptr ? "" : text;
}

/// A commit whose wait for a synchronous replica is cancelled reports success, with only a warning.
void note_unreplicated_commit(void* flag, const PGresult* notice) {
  if (field_of(notice, PG_DIAG_SOURCE_FUNCTION) == "SyncRepWaitForLSN")
    *static_cast<bool*>(flag) = true;
}

/// It blocks, and only the blocking call of libpq goes on to the next host if one is silent.
PGconn* open_session(const std::string& connection, const std::string& password,
                     const std::string& name) {
  // Later keywords win, so the user's string can change those before it.
  constexpr std::array<const char*, 7> kKeywords{
      "connect_timeout", "target_session_attrs", "dbname", "password",
      "client_encoding", "application_name",     nullptr};
  const std::array<const char*, 7> values{
      "2", "read-write", connection.c_str(), password.c_str(), "UTF8", name.c_str(), nullptr};
  return PQconnectdbParams(kKeywords.data(), values.data(), 1);
}

[[noreturn]] void throw_error_of(const PGresult* result) {
  const std::string_view primary = field_of(result, PG_DIAG_MESSAGE_PRIMARY);
  const std::string text = "the database failed: " +
                           on_one_line(primary.empty() ? PQresultErrorMessage(result) : primary);
  if (field_of(result, PG_DIAG_SQLSTATE) == kLockNotAvailable) throw LockTimeout(text);
  throw DiskError(text);
}

}  // namespace

void Connection::Close::operator()(pg_conn* session) const {
  PQfinish(session);
}

Connection::Connection(Settings settings) : settings_(std::move(settings)) {}

void Connection::run(const std::string& sql, const Values& values, const Visit& visit) {
  try {
    if (!session_) connect();
    execute(sql, values, visit);
  } catch (const LockTimeout&) {
    throw;
  } catch (const DiskError& error) {
    // Closing is the only safe way to give up: a statement that is cancelled may report success.
    session_.reset();
    failure_ = error.what();
    throw;
  } catch (...) {
    session_.reset();
    throw;
  }
  failure_.clear();
}

std::optional<std::int64_t> Connection::integer(const std::string& sql, const Values& values) {
  std::optional<std::int64_t> found;
  run(sql, values, [&](const Row& row) { found = row.integer(0); });
  return found;
}

void Connection::transact(const std::function<void()>& changes, const std::string& begin) {
  run(begin);
  is_in_transaction_ = true;
  try {
    changes();
    // The `COMMIT` of a transaction that has failed would succeed, and commit nothing.
    if (PQtransactionStatus(session_.get()) != PQTRANS_INTRANS)
      throw DiskError("the database has ended the transaction");
    run("COMMIT");
  } catch (...) {
    is_in_transaction_ = false;
    session_.reset();
    throw;
  }
  is_in_transaction_ = false;
}

void Connection::connect() {
  if (is_in_transaction_) throw DiskError("the database has ended the transaction");
  session_ = await_session();
  statements_.clear();
  if (PQstatus(session_.get()) != CONNECTION_OK) {
    throw DiskError("cannot connect to the database: " +
                    on_one_line(PQerrorMessage(session_.get())));
  }
  if (PQsetnonblocking(session_.get(), 1) != 0) fail();
  PQsetNoticeReceiver(session_.get(), note_unreplicated_commit, &is_unreplicated_);
  configure();
}

/// Another thread connects, because looking up a host name has no timeout.
Connection::Session Connection::await_session() {
  if (!connecting_.valid()) {
    connecting_ = std::async(std::launch::async,
                             [text = settings_.connection, password = settings_.password(),
                              name = settings_.application_name] {
                               return Session(open_session(text, password, name));
                             });
  }
  const Time deadline =
      link_time() + (failure_.empty() ? settings_.timeout * 2 : kWaitAfterFailure);
  while (connecting_.wait_for(std::chrono::microseconds(kWaitAfterFailure.micros())) !=
         std::future_status::ready) {
    notify_watchdog();
    if (link_time() >= deadline)
      throw DiskError(failure_.empty() ? "the database does not answer" : failure_);
  }
  return connecting_.get();
}

void Connection::configure() {
  const auto in_milliseconds = [](Duration length) {
    return std::to_string(length.micros() / 1000);
  };
  execute(kConfigureSession,
          {in_milliseconds(settings_.timeout / 4), in_milliseconds(settings_.timeout * 5)},
          nullptr);
  std::string warnings;
  execute(kInspectServer, {}, [&](const Row& row) {
    if (row.bytes(0) != "on") {
      throw DiskError(
          "the database has fsync = off, so a loss of power would lose accepted orders; turn it "
          "on");
    }
    if (row.bytes(1) != "off")
      throw DiskError("the database is read-only, perhaps a replica; connect to the primary");
    if (row.bytes(2) != "on")
      warnings += "; it has full_page_writes = off, so a loss of power can damage the journal";
    if (row.bytes(3).empty() && row.integer(4) > 0) {
      warnings +=
          "; its replicas are asynchronous, so a failover to one can lose accepted orders (see "
          "synchronous_standby_names)";
    }
  });
  if (std::exchange(warnings_, warnings) != warnings && !warnings.empty())
    settings_.warn("the database weakens the guarantees:" + warnings.substr(1));
}

void Connection::execute(const std::string& sql, const Values& values, const Visit& visit) {
  std::vector<Oid> types;
  std::vector<const char*> data;
  std::vector<int> sizes;
  Duration timeout = settings_.timeout;
  for (const Value& value : values) {
    types.push_back(value.type);
    data.push_back(value.data ? value.data->data() : nullptr);
    sizes.push_back(value.data ? static_cast<int>(value.data->size()) : 0);
    timeout += kTimePerByte * sizes.back();
  }
  const auto count = static_cast<int>(values.size());
  if (!statements_.contains(sql)) {
    const std::string name = fmt::format("takt_{}", statements_.size());
    if (PQsendPrepare(session_.get(), name.c_str(), sql.c_str(), count, types.data()) == 0) fail();
    receive(settings_.timeout, nullptr);
    statements_[sql] = name;
  }
  const std::vector<int> binary(values.size(), 1);
  is_unreplicated_ = false;
  if (PQsendQueryPrepared(session_.get(), statements_[sql].c_str(), count, data.data(),
                          sizes.data(), binary.data(), 1) == 0) {
    fail();
  }
  PQsetSingleRowMode(session_.get());
  receive(timeout, visit);
  if (is_unreplicated_) throw DiskError("the database's synchronous replica may lack a commit");
}

/// It reads until the server is ready again, because a commit can fail after its rows have come.
void Connection::receive(Duration timeout, const Visit& visit) {
  Result error(nullptr, PQclear);
  while (true) {
    await_result(timeout);
    Result result(PQgetResult(session_.get()), PQclear);
    if (!result) break;
    const ExecStatusType status = PQresultStatus(result.get());
    if (status == PGRES_SINGLE_TUPLE) {
      if (visit) visit(Row(result.get(), 0));
    } else if (status != PGRES_TUPLES_OK && status != PGRES_COMMAND_OK && !error) {
      error = std::move(result);
    }
  }
  if (error) throw_error_of(error.get());
}

/// A frozen server outlasts keepalives and `statement_timeout`, so the deadline is kept here.
void Connection::await_result(Duration timeout) {
  Time deadline = link_time() + timeout;
  while (true) {
    notify_watchdog();
    const int unsent = PQflush(session_.get());
    if (unsent < 0) fail();
    if (PQisBusy(session_.get()) == 0) return;
    pollfd socket{PQsocket(session_.get()),
                  static_cast<short>(unsent > 0 ? POLLIN | POLLOUT : POLLIN)};
    // The clock is read first, so that a pause of this process is not blamed on the server.
    const bool is_late = link_time() >= deadline;
    const bool is_active = poll(&socket, 1, is_late ? 0 : 100) > 0;
    if (is_active) deadline = link_time() + timeout;
    if (is_late && !is_active) throw DiskError("the database does not answer");
    // TLS can hold bytes that the socket no longer shows.
    if (PQconsumeInput(session_.get()) == 0) fail();
  }
}

void Connection::fail() const {
  throw DiskError("the connection to the database is lost: " +
                  on_one_line(PQerrorMessage(session_.get())));
}

}  // namespace takt::postgres
