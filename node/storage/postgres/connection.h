#pragma once

#include <cstdint>
#include <functional>
#include <future>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "agents/host_services.h"
#include "node/storage/postgres/values.h"

struct pg_conn;  // NOLINT(readability-identifier-naming): the library names it

namespace takt::postgres {

/// Another session kept a row locked. The statement has changed nothing.
class LockTimeout : public DiskError {
 public:
  using DiskError::DiskError;
};

/// A session with a PostgreSQL server. It connects when it is first used, and again after a
/// failure. It refuses a server whose commits would not survive a loss of power.
///
/// Calls throw `DiskError`, and the outcome of the statement is then unknown. No call waits long
/// for a silent server, and a call that waits keeps systemd's watchdog quiet. One thread at a time
/// may use it.
class Connection {
 public:
  struct Settings {
    std::string connection;
    /// It is called for each new session, so that a password can be changed. It may return "".
    std::function<std::string()> password;
    std::string application_name;
    /// How long the server may be silent during a small statement.
    Duration timeout;
    /// It gets a line for each setting of the server that weakens the guarantees.
    std::function<void(const std::string&)> warn;
  };
  using Visit = std::function<void(const Row&)>;

  explicit Connection(Settings settings);

  /// Runs one statement, and calls `visit` for each row as it arrives. `visit` must not use the
  /// connection. Each text of `sql` is prepared once, and then takes one round trip.
  void run(const std::string& sql, const Values& values = {}, const Visit& visit = nullptr);
  /// Returns the first column of the last row, which must be a `bigint`. NULL gives 0.
  std::optional<std::int64_t> integer(const std::string& sql, const Values& values = {});
  /// Commits what `changes` does, or else none of it. `begin` is the statement that starts the
  /// transaction.
  void transact(const std::function<void()>& changes, const std::string& begin = "BEGIN");

 private:
  struct Close {
    void operator()(pg_conn* session) const;
  };
  using Session = std::unique_ptr<pg_conn, Close>;

  void connect();
  Session await_session();
  void configure();
  void execute(const std::string& sql, const Values& values, const Visit& visit);
  void receive(Duration timeout, const Visit& visit);
  void await_result(Duration timeout);
  [[noreturn]] void fail() const;

  Settings settings_;
  Session session_;
  std::future<Session> connecting_;
  /// The names of the session's prepared statements, by their text.
  std::map<std::string, std::string> statements_;
  /// Why the last session ended or could not begin. It is empty while the server works.
  std::string failure_;
  std::string warnings_;
  bool is_unreplicated_ = false;
  bool is_in_transaction_ = false;
};

}  // namespace takt::postgres
