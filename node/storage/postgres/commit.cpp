#include "node/storage/postgres/commit.h"

#include <string>

namespace takt::postgres {
namespace {

// The statement is made of these parts. It updates the lease, and so locks it until the commit: a
// takeover cannot pass in between, as it could after a plain SELECT. An UPDATE that matches no row
// is no error, so each other part takes the journal's id from `lease`, and then writes nothing.
// All parts see the tables as they were before the statement.

constexpr const char* kUpdateLease = R"(
  WITH lease AS (
    UPDATE takt_journals SET term = $6, version = $7, holder = $8, lease_micros = $9)";

constexpr const char* kUpdateDigest = R"(,
      digest = digest + $10 - (
        SELECT coalesce(sum((
          SELECT checksum FROM takt_facts f WHERE (f.journal, f.kind, f.first, f.second, f.peer)
                                                = ($1, c.kind, c.first, c.second, c.peer))), 0)
        FROM unnest($11, $12, $13, $14) c (kind, first, second, peer)))";

constexpr const char* kCheckLease = R"(
    WHERE id = $1 AND term = $2 AND holder = $3 AND version BETWEEN $4 AND $5 RETURNING id))";

/// A change with no body erases its fact. The subqueries by `ctid` leave the planner no choice but
/// to look each key up.
constexpr const char* kWriteFacts = R"(,
  changes AS (
    SELECT lease.id, c.*
    FROM lease, unnest($11, $12, $13, $14, $15, $16) c (kind, first, second, peer, body, checksum)),
  erased AS (
    DELETE FROM takt_facts WHERE ctid = ANY (ARRAY(
      SELECT (SELECT ctid FROM takt_facts f WHERE (f.journal, f.kind, f.first, f.second, f.peer)
                                                = (c.id, c.kind, c.first, c.second, c.peer))
      FROM changes c WHERE body IS NULL))),
  stored AS (
    INSERT INTO takt_facts SELECT * FROM changes WHERE body IS NOT NULL
    ON CONFLICT (journal, kind, first, second, peer)
    DO UPDATE SET body = excluded.body, checksum = excluded.checksum))";

constexpr const char* kWriteArchive = R"(,
  events AS (
    INSERT INTO takt_events SELECT lease.id, e.* FROM lease, unnest($17, $18, $19, $20, $21, $22) e
    ON CONFLICT (journal, number) DO UPDATE
    SET time = excluded.time, order_number = excluded.order_number, started = excluded.started,
        body = excluded.body, checksum = excluded.checksum),
  renumbered AS (
    DELETE FROM takt_past_orders WHERE ctid = ANY (ARRAY(
      SELECT (SELECT ctid FROM takt_past_orders p
              WHERE p.journal = lease.id AND p.id BETWEEN o.id AND o.id AND p.number <> ALL ($23)
              ORDER BY p.id LIMIT 1)
      FROM lease, unnest($24) o (id)))),
  orders AS (
    INSERT INTO takt_past_orders
    SELECT lease.id, o.* FROM lease, unnest($23, $24, $25, $26, $27, $28) o
    ON CONFLICT (journal, number) DO UPDATE
    SET id = excluded.id, closed = excluded.closed, search = excluded.search, body = excluded.body,
        checksum = excluded.checksum))";

/// It drops at most 5,000 rows from each table, so that it delays no heartbeat. It stops at the
/// first event that is to stay, so the numbers that are left have no gap.
constexpr const char* kExpire = R"(,
  oldest AS (SELECT number, time FROM takt_events WHERE journal = $1 ORDER BY number LIMIT 5001),
  expired_events AS (
    DELETE FROM takt_events WHERE journal = (SELECT id FROM lease) AND number < (
      SELECT coalesce(min(number) FILTER (WHERE time >= $29), max(number)) FROM oldest)),
  expired_orders AS (
    DELETE FROM takt_past_orders WHERE ctid = ANY (ARRAY(
      SELECT ctid FROM takt_past_orders
      WHERE journal = (SELECT id FROM lease) AND closed < $29 AND number <> ALL ($23)
      ORDER BY closed LIMIT 5000))))";

constexpr const char* kCountLeases = " SELECT count(*) FROM lease";

/// Turns rows into one array for each column.
class Columns {
 public:
  /// `example` gives the types.
  explicit Columns(const Values& example) {
    for (const Value& value : example) arrays_.emplace_back(value);
  }

  void add(const Values& row) {
    for (std::size_t column = 0; column < row.size(); ++column) arrays_[column].add(row[column]);
  }

  void append_to(Values& values) const {
    for (const Array& array : arrays_) values.push_back(array.value());
  }

 private:
  std::vector<Array> arrays_;
};

Values values_of(const FactRow& row) {
  return {row.key.kind,
          static_cast<std::int64_t>(row.key.first),
          static_cast<std::int64_t>(row.key.second),
          Bytes{row.key.peer},
          Bytes{row.body},
          row.checksum};
}

Values values_of(const EventRow& row) {
  return {row.number, row.time, row.order_number, row.started, Bytes{row.body}, row.checksum};
}

Values values_of(const PastOrderRow& row) {
  return {row.number, Bytes{row.id}, row.closed, Bytes{row.search}, Bytes{row.body}, row.checksum};
}

template <typename Kind>
Columns columns_of(const std::vector<Kind>& rows) {
  Columns columns(values_of(Kind()));
  for (const Kind& row : rows) columns.add(values_of(row));
  return columns;
}

void append_facts(const RowBatch& batch, Values& values) {
  constexpr std::size_t kBody = 4;
  std::int64_t checksums = 0;
  for (const FactRow& row : batch.facts) checksums += row.checksum;
  values.emplace_back(checksums);
  Columns changes = columns_of(batch.facts);
  for (const RowKey& key : batch.erased) {
    Values row = values_of(FactRow{key});
    row[kBody].data.reset();
    changes.add(row);
  }
  changes.append_to(values);
}

}  // namespace

bool commit_if(Connection& connection, std::int64_t journal, const LeaseCondition& condition,
               const LeaseRecord& next, const RowBatch& batch) {
  const bool has_past = batch.expire_before || !batch.events.empty() || !batch.past_orders.empty();
  const bool has_rows = has_past || !batch.facts.empty() || !batch.erased.empty();
  Values values{journal,
                as_integer(condition.term),
                condition.holder,
                as_integer(condition.min_version),
                as_integer(condition.max_version),
                as_integer(next.term),
                as_integer(next.version),
                next.holder,
                next.length.micros()};
  std::string sql = std::string(kUpdateLease) + (has_rows ? kUpdateDigest : "") + kCheckLease;
  if (has_rows) {
    sql += kWriteFacts;
    append_facts(batch, values);
  }
  if (has_past) {
    sql += kWriteArchive;
    columns_of(batch.events).append_to(values);
    columns_of(batch.past_orders).append_to(values);
  }
  if (batch.expire_before) {
    sql += kExpire;
    values.emplace_back(batch.expire_before);
  }
  return connection.integer(sql + kCountLeases, values) == 1;
}

}  // namespace takt::postgres
